@param flowproof.audit.Contrast contrast
@template.page(title = contrast.a() + " and " + contrast.b(), body = @`
  <h1>${contrast.a()} and ${contrast.b()}</h1>
  <p><span class="badge ${contrast.verdict()}">${contrast.verdict()}</span></p>
  <div class="card">@template.contrast(contrast)</div>
`)
