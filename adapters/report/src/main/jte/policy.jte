@import flowproof.engine.policy.Compliance
@import flowproof.formats.text.ComplianceText
@import flowproof.formats.text.Outcomes
@param Compliance.Result result
@for(ComplianceText.Cause cause : ComplianceText.causes(result))
  <h3><code>${cause.heading()}</code></h3>
  @for(Compliance.Flow flow : cause.flows())
    <p class="deciding"><code><span class="soft">${flow.place()}</span> ${Outcomes.shortened(flow.text())}</code></p>
  @endfor
  <table>
    <tr><th>From</th><th>To</th><th>For example</th></tr>
    @for(Compliance.Violation violation : cause.violations())
      <tr><td class="port">${violation.from()}</td><td class="port">${violation.to()}</td><td><code>${violation.packet()}</code></td></tr>
    @endfor
  </table>
@endfor
<p class="soft">${ComplianceText.rest(result)}</p>
@for(String reason : result.reasons())
  <p><span class="badge undecided">undecided</span> ${reason}</p>
@endfor
