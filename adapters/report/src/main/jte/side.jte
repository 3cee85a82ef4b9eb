@import flowproof.audit.Contrast
@import flowproof.report.Outcomes
@param String file
@param Contrast.Side side
@param Outcomes words
<div>
  <span class="soft">${file}</span><br><b>${words.of(side)}</b>
  <ol>
  @for(Contrast.Step rule : side.rules())
    <li class="${rule.cause() ? "blamed" : null}"><code><span class="soft" title="${rule.file()}">line ${rule.line()}</span> ${Outcomes.shortened(rule.text())}</code></li>
  @endfor
  @for(String note : side.notes())
    <li class="soft">${note}</li>
  @endfor
  </ol>
</div>
