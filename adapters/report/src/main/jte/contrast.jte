@import flowproof.audit.Contrast
@param Contrast contrast
@for(String reason : contrast.reasons())
  <p><span class="badge undecided">undecided</span> ${reason}</p>
@endfor
@for(Contrast.Cause cause : contrast.differences())
  <p><b>${cause.traffic()}</b>, for example<br><code>${cause.packet()}</code></p>
  @for(String given : cause.given())
    <p class="soft">given that ${given}</p>
  @endfor
  <div class="sides">
    @template.side(contrast.a(), cause.a())
    @template.side(contrast.b(), cause.b())
  </div>
@endfor
@if(contrast.is("different") && !contrast.complete())
  <p class="soft">There may be more differences.</p>
@elseif(contrast.is("equivalent"))
  <p>Every packet is forwarded as in ${contrast.a()}.</p>
@endif
@for(String assumption : contrast.assumptions())
  <p class="soft">Assumed: ${assumption}</p>
@endfor
