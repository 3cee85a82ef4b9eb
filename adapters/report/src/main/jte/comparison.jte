@import flowproof.engine.equivalence.NamedVerdict
@import flowproof.engine.equivalence.Difference
@import flowproof.formats.text.Headline
@import flowproof.formats.text.Outcomes
@import flowproof.formats.text.VerdictText
@param NamedVerdict comparison
!{var words = new Outcomes(comparison.ports());}
@for(String reason : comparison.reasons())
  <p><span class="badge undecided">undecided</span> ${reason}</p>
@endfor
@for(Difference difference : comparison.differences())
  <p><b>${Headline.of(comparison, difference)}</b><br>${VerdictText.traffic(difference)} differ, for example${words.ingress(difference.packet())}<br><code>${difference.packet()}</code></p>
  @for(String given : difference.given())
    <p class="soft">given that ${given}</p>
  @endfor
  <div class="sides">
    @template.side(comparison.a(), difference.a(), words)
    @template.side(comparison.b(), difference.b(), words)
  </div>
@endfor
@if(!comparison.isUndecided() && !comparison.isComplete())
  <p class="soft">There may be more differences.</p>
@elseif(comparison.isEquivalent())
  <p>Every packet is forwarded as in ${comparison.a()}.</p>
@endif
@for(String assumption : comparison.verdict().assumptions())
  <p class="soft">Assumed: ${assumption}</p>
@endfor
