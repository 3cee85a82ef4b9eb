@import flowproof.audit.job.ReachChange
@import flowproof.audit.Report
@import flowproof.engine.audit.Flaw
@import flowproof.report.AuditView
@param Report.Entry entry
@param Report report
@if(entry.concerns().size() > 1)
  @for(Report.Concern concern : entry.concerns())
    <p><span class="badge ${concern.accepted() ? "accepted" : AuditView.style(concern.label())}">${concern.accepted() ? "accepted" : concern.label()}</span> ${concern.textIn(entry.name())}</p>
  @endfor
@endif
@if(entry.stray() && entry.departure() != null)
  <h3>Against itself, as its family's pattern would have it</h3>
  @template.comparison(entry.departure().difference())
@endif
@if(entry.intent() != null)
  <h3>Against its intent</h3>
  @template.comparison(entry.intent())
@endif
@for(var result : entry.policies())
  <p><span class="badge ${result.verdict()}">${result.verdict()}</span> <b>${result.name()}</b> <span class="soft">${result.place()}: ${result.summary()}</span></p>
  @template.policy(result)
@endfor
@for(ReachChange change : entry.reachChanges())
  <p><b>${change.text()}</b>, for example<br><code>${change.packet()}</code></p>
@endfor
@if(entry.change() != null)
  <h3>Against the last audit</h3>
  @template.comparison(entry.change())
@endif
@if(entry.group() != null && report.group(entry.group()).nearest() != null)
  <p><a href="#group-${entry.group()}">How its group differs from group ${report.group(entry.group()).nearest()}</a></p>
@endif
@if(entry.group() != null)
  <p class="soft">Its status is ${entry.status()}. It was checked against ${AuditView.checkedAgainst(entry)}.</p>
@endif
@if(entry.since() != null)
  <p class="soft">It has forwarded like this since the audit of ${entry.since()}.</p>
@endif
@if(!entry.findings().isEmpty())
  <h3>Findings: ${AuditView.findingCounts(entry)}</h3>
@endif
@for(Flaw flaw : entry.findings())
  <p><span class="badge ${flaw.severity()}">${flaw.kind()}</span> ${flaw.place()}: ${flaw.reason()} <code>${flaw.packet()}</code></p>
@endfor
@for(String note : entry.notes())
  <p class="soft">${note}</p>
@endfor
@if(!entry.tables().isEmpty())
  <h3>Flows in each table</h3>
  @template.bars(AuditView.bars(entry))
@endif
@for(Report.Entry bridge : entry.bridges())
  <h3>${bridge.name()} <span class="badge ${AuditView.style(AuditView.tag(bridge))}">${AuditView.tag(bridge)}</span></h3>
  <div class="card">@template.entry(bridge, report)</div>
@endfor
