@import flowproof.audit.Report
@import flowproof.report.Pages
@param String title
@param Report report
<%-- A row's details stand in a noscript element, which a browser with scripts reads as mere text until the row is opened. --%>
@template.page(title = title, body = @`
  <h1>${title}</h1>
  <p class="soft">${report.headline()}</p>
  <div class="strip">
  @for(String status : Report.STATUSES)
    @if(report.count(status) > 0)<span class="${status}" style="flex:${report.count(status)}"></span>@endif
  @endfor
  </div>
  <div class="tiles">
  @for(String status : Report.STATUSES)
    <button class="${status}" value="${status}" aria-pressed="false"><b>${report.count(status)}</b>${status}</button>
  @endfor
  @if(report.switches().stream().anyMatch(entry -> entry.since() != null))
    <button class="changed" value="changed" aria-pressed="false"><b>${report.switches().stream().filter(entry -> entry.change() != null).count()}</b>changed</button>
  @endif
  </div>
  <input type="search" placeholder="Search names, roles, groups and causes" aria-label="Search">
  <h2>Switches <span class="soft" id="switches-count"></span></h2>
  <div class="rows" id="switches">
  !{int shown = 0;}
  @for(Report.Entry entry : Pages.byUrgency(report))
    <details data-tags="${entry.status()}${entry.change() == null ? "" : " changed"}" hidden="${++shown > Pages.PAGE}">
      <summary>
        <span><span class="badge ${entry.status()}">${entry.status()}</span></span>
        <b>${entry.name()}</b>
        <span class="soft">${entry.group() == null ? "" : "group " + entry.group()} ${entry.role()}</span>
        <span>@if(entry.change() != null)<span class="badge changed">changed</span>@endif ${Pages.summary(entry)}</span>
      </summary>
      <noscript>@template.entry(entry, report)</noscript>
    </details>
  @endfor
  </div>
  <button class="more" hidden>Show more</button>
  <h2>Groups that forward alike <span class="soft" id="groups-count"></span></h2>
  <div class="rows" id="groups">
  @for(Report.Cluster group : report.groups())
    <details id="group-${group.group()}" hidden="${group.group() > Pages.PAGE}">
      <summary>
        <b>group ${group.group()}</b>
        <span>${group.members().get(0)}</span>
        <span class="soft">${group.members().size()} ${group.members().size() == 1 ? "switch" : "switches"}</span>
        <span>@if(group.difference() != null)Against group ${group.nearest()}: ${group.difference().summary()}@endif</span>
      </summary>
      <noscript>
        <p>${String.join(", ", group.members())}</p>
        @for(String assumption : group.assumptions())
          <p class="soft">Assumed: ${assumption}</p>
        @endfor
        @if(group.difference() != null)@template.contrast(group.difference())@endif
      </noscript>
    </details>
  @endfor
  </div>
  <button class="more" hidden>Show more</button>
  <noscript><style>details[hidden] { display: block !important; }</style></noscript>
  @template.script()
`)
