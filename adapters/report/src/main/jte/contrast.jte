@import flowproof.audit.Contrast
@import flowproof.report.Headline
@import flowproof.report.Outcomes
@param Contrast contrast
!{var words = new Outcomes(contrast);}
@for(String reason : contrast.reasons())
  <p><span class="badge undecided">undecided</span> ${reason}</p>
@endfor
@for(Contrast.Cause cause : contrast.differences())
  <p><b>${Headline.of(contrast, cause)}</b><br>${cause.traffic()} differ, for example${words.ingress(cause.packet())}<br><code>${cause.packet()}</code></p>
  @for(String given : cause.given())
    <p class="soft">given that ${given}</p>
  @endfor
  <div class="sides">
    @template.side(contrast.a(), cause.a(), words)
    @template.side(contrast.b(), cause.b(), words)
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
