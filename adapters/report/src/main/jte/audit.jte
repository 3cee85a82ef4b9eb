@import flowproof.report.Text
@import flowproof.audit.Report
@import flowproof.formats.text.VerdictText
@import flowproof.report.AuditView
@import flowproof.report.Pages
@param String title
@param AuditView view
@template.page(title = title, body = @`
  <h1>${title}</h1>
  <p class="soft">${view.headline()}: ${view.totals()}</p>
  <div class="strip">
  @for(String tag : AuditView.TAGS)
    @if(view.count(tag) > 0)<span class="${AuditView.style(tag)}" style="flex:${view.count(tag)}"></span>@endif
  @endfor
  </div>
  <div class="tiles">
  @for(String tag : AuditView.TAGS)
    !{long count = view.report().switches().stream().filter(entry -> AuditView.tags(entry).contains(tag)).count();}
    @if(count > 0)
      <button class="${AuditView.style(tag)}" value="${tag}" aria-pressed="false"><b>${count}</b>${tag}</button>
    @endif
  @endfor
  </div>
  @if(!view.unchecked().isEmpty())
    <p class="card notice unchecked"><b>Checked against nothing:</b> ${AuditView.some(view.unchecked())}. These were only linted,
      which does not show that they forward as they should. Give them an intent or a policy, or keep a history with <code>--store</code>.</p>
  @endif
  <input type="search" placeholder="Search names, roles, groups and causes" aria-label="Search">
  @template.switches("attention", "Needs attention", view.needingAttention(), view.report())
  @if(!view.checks().isEmpty())
    <h2>Checked against</h2>
    <div class="card">
    @for(var check : view.checks().entrySet())
      <p><b>${Text.count(check.getValue(), "switch", "switches")}:</b> ${check.getKey()}</p>
    @endfor
    @for(Report.Family family : view.families())
      <p class="soft">Family ${family.family()} (${AuditView.some(family.members())}): ${AuditView.describe(family)}</p>
    @endfor
    @for(String stale : view.report().stale())
      <p class="soft">Accepted, but no longer found: ${stale}</p>
    @endfor
    </div>
  @endif
  @template.switches("switches", view.needingAttention().isEmpty() ? "Switches" : "Other switches", view.others(), view.report())
  @if(!view.groups().isEmpty())
    <h2>Groups that forward alike <span class="soft" id="groups-count"></span></h2>
    <div class="rows" id="groups">
    !{int shown = 0;}
    @for(Report.Group group : view.groups())
      <details id="group-${group.group()}" hidden="${++shown > Pages.PAGE}">
        <summary>
          <b>group ${group.group()}</b>
          <span>${group.members().get(0)}</span>
          <span class="soft">${Text.count(group.members().size(), "switch", "switches")}</span>
          <span>@if(group.difference() != null)Against group ${group.nearest()}: ${VerdictText.summary(group.difference())}@endif</span>
        </summary>
        <noscript>
          <p>${String.join(", ", group.members())}</p>
          @if(!group.distinct())<p class="soft">It was not told apart from all earlier groups.</p>@endif
          @for(String assumption : group.assumptions())
            <p class="soft">Assumed: ${assumption}</p>
          @endfor
          @if(group.difference() != null)@template.comparison(group.difference())@endif
        </noscript>
      </details>
    @endfor
    </div>
    <button class="more" hidden>Show more</button>
  @endif
  <noscript><style>details[hidden] { display: block !important; }</style></noscript>
  @template.script()
`)
