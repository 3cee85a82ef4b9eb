@param flowproof.engine.equivalence.NamedVerdict comparison
@template.page(title = comparison.a() + " and " + comparison.b(), body = @`
  <h1>${comparison.a()} and ${comparison.b()}</h1>
  <p><span class="badge ${comparison.word()}">${comparison.word()}</span></p>
  <div class="card">@template.comparison(comparison)</div>
`)
