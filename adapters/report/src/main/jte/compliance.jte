@import flowproof.engine.policy.Compliance
@param String host
@param Compliance compliance
@template.page(title = "Policies on " + host, body = @`
  <h1>Policies on ${host}</h1>
  <p><span class="badge ${compliance.verdict()}">${compliance.verdict()}</span> ${compliance.summary()}</p>
  @for(String warning : compliance.warnings())
    <p><span class="badge warning">warning</span> ${warning}</p>
  @endfor
  @for(Compliance.Result result : compliance.policies())
    <h2><span class="badge ${result.verdict()}">${result.verdict()}</span> ${result.name()}</h2>
    <p class="soft">${result.summary()} · ${result.place()}</p>
    @if(!result.verdict().equals(Compliance.HOLDS))
      <div class="card">@template.policy(result)</div>
    @endif
  @endfor
  <h2>Assuming that</h2>
  @for(String assumption : compliance.assumptions())
    <p class="soft">${assumption}</p>
  @endfor
`)
