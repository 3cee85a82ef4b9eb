@import flowproof.audit.Report
@import flowproof.audit.Survey
@import flowproof.report.Pages
@param Report.Entry entry
@param Report report
@if(!entry.cause().isEmpty() && !entry.status().equals("different"))
  <p>${entry.cause()}</p>
@endif
@if(entry.intent() != null)
  <h3>Against its intent</h3>
  @template.contrast(entry.intent())
@endif
@if(entry.change() != null)
  <h3>Against the last audit</h3>
  @template.contrast(entry.change())
@endif
@if(entry.group() != null && report.groups().get(entry.group() - 1).nearest() != null)
  <p><a href="#group-${entry.group()}">How its group differs from group ${report.groups().get(entry.group() - 1).nearest()}</a></p>
@endif
@if(entry.since() != null)
  <p class="soft">It has forwarded like this since the audit of ${entry.since()}.</p>
@endif
@if(!entry.findings().isEmpty())
  <h3>Findings: ${Pages.counts(entry)}</h3>
@endif
@for(Survey.Flaw flaw : entry.findings())
  <p><span class="badge ${flaw.severity()}">${flaw.kind()}</span> ${flaw.place()}: ${flaw.reason()} <code>${flaw.packet()}</code></p>
@endfor
@for(String note : entry.notes())
  <p class="soft">${note}</p>
@endfor
@if(!entry.tables().isEmpty())
  <h3>Flows in each table</h3>
  @template.bars(Pages.bars(entry))
@endif
