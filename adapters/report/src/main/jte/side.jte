@import flowproof.engine.equivalence.Difference
@import flowproof.engine.openflow.Origin
@import flowproof.formats.text.Outcomes
@param String file
@param Difference.Side side
@param Outcomes words
<div>
  <span class="soft">${file}</span><br><b>${words.of(side)}</b>
  <ol>
  @for(Origin rule : side.rules())
    <li class="${side.causes().contains(rule) ? "blamed" : null}"><code><span class="soft" title="${rule.file()}">line ${rule.line()}</span> ${Outcomes.shortened(rule.text())}</code></li>
  @endfor
  @for(String note : side.notes())
    <li class="soft">${note}</li>
  @endfor
  </ol>
</div>
