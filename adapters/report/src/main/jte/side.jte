@import flowproof.audit.Contrast
@param String file
@param Contrast.Side side
<div>
  <span class="soft">${file}</span><br><b>${side.outcome()}</b>
  <ol>
  @for(Contrast.Step rule : side.rules())
    <li class="${rule.cause() ? "blamed" : null}"><code><span class="soft" title="${rule.file()}">line ${rule.line()}</span> ${rule.text()}</code></li>
  @endfor
  @for(String note : side.notes())
    <li class="soft">${note}</li>
  @endfor
  </ol>
</div>
