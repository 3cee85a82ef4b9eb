@import flowproof.audit.Report
@import flowproof.report.AuditView
@import flowproof.report.Pages
@param String id
@param String heading
@param java.util.List<Report.Entry> entries
@param Report report
<%-- A row's details stand in a noscript element, which a browser with scripts reads as mere text until the row is opened. --%>
@if(!entries.isEmpty())
  <h2>${heading} <span class="soft" id="${id}-count"></span></h2>
  <div class="rows" id="${id}">
  !{int shown = 0;}
  @for(Report.Entry entry : entries)
    !{String tag = AuditView.tag(entry);}
    <details data-tags="${String.join(",", AuditView.tags(entry))}" hidden="${++shown > Pages.PAGE}">
      <summary>
        <span><span class="badge ${AuditView.style(tag)}">${tag}</span></span>
        <b>${entry.name()}</b>
        <span class="soft">${entry.group() == null ? "" : "group " + entry.group()} ${entry.role()}</span>
        <span>${AuditView.summary(entry)}</span>
      </summary>
      <noscript>@template.entry(entry, report)</noscript>
    </details>
  @endfor
  </div>
  <button class="more" hidden>Show more</button>
@endif
