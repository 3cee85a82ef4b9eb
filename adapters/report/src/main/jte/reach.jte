@import flowproof.engine.delivery.Overview
@import flowproof.engine.delivery.Reach
@import flowproof.formats.text.ReachText
@import flowproof.formats.text.RouteWords
@param String title
@param ReachText answer
!{Overview overview = answer.overview();}
@template.page(title = title, body = @`
  <h1>${title}</h1>
  <p><span class="badge ${answer.verdict()}">${answer.verdict()}</span> ${answer.summary()}</p>
  @for(String reason : overview.reasons())<p>Not decided: ${reason}</p>@endfor
  @if(!overview.blocks().isEmpty())
    <div class="ends">
      <input id="from" list="ports" placeholder="Find a sender" aria-label="Sender">
      <input id="to" list="ports" placeholder="Find a receiver" aria-label="Receiver">
    </div>
    <p id="pair" class="lines" aria-live="polite"></p>
    <datalist id="ports">
      @for(ReachText.PortPlace port : answer.ports())<option value="${port.name()}" data-row="${port.row()}" data-twin="${port.twin()}"></option>@endfor
    </datalist>
    <div id="services" hidden data-cells="${answer.twinCells()}">@for(var services : answer.legend().keySet())<span>${String.join("; ", services)}</span>@endfor</div>
    <div class="card">
      <table class="matrix">
        <tr>
          <th class="soft">from \ to</th>
          @for(int to : answer.columns())<th data-to="${to}">${answer.heading(to)}</th>@endfor
        </tr>
        @for(int from : answer.rows())
          <tr>
            <th data-from="${from}">${answer.heading(from)}</th>
            @for(int to : answer.columns())
              <td>@for(Overview.Block block : answer.block(from, to).stream().toList())<button class="${answer.tone(block)}" value="cell-${from}-${to}">${answer.caption(block)}</button>@endfor</td>
            @endfor
          </tr>
        @endfor
      </table>
    </div>
    <div id="detail" class="card" hidden></div>
    @for(Overview.Block block : overview.blocks())
      <template id="cell-${block.from()}-${block.to()}">
        <h2>${RouteWords.names(overview.classes().get(block.from()))} → ${RouteWords.names(overview.classes().get(block.to()))}</h2>
        @for(Overview.Entry entry : block.entries())
          <h3>${answer.title(entry)}</h3>
          <div class="lines">${String.join("\n", answer.evidence(entry))}</div>
        @endfor
      </template>
    @endfor
    <h2>Ports</h2>
    <div class="card">
      @for(int place = 0; place < overview.classes().size(); place++)
        <p><b>${ReachText.label(place)}</b> <span class="soft">${overview.classes().get(place).stream().map(String::valueOf).collect(java.util.stream.Collectors.joining(", "))}</span></p>
      @endfor
    </div>
    @template.reachScript()
  @endif
  <h2>Assuming that</h2>
  <div class="card">@for(String assumption : overview.assumptions())<p>${assumption}</p>@endfor</div>
`)
