@import flowproof.report.Pages
@import java.util.List
@param String title
@param String verdict
@param String reason
@param List<Pages.Section> sections
@template.page(title = title, body = @`
  <h1>${title}</h1>
  <p><span class="badge ${verdict}">${verdict}</span> ${reason}</p>
  @for(Pages.Section section : sections)
    @if(!section.isEmpty())
      <h2>${section.title()}</h2>
      <div class="card">
        <div class="lines">${String.join("\n", section.lines())}</div>
        @template.bars(section.bars())
        <table>
        @for(int row = 0; row < section.rows().size(); row++)
          <tr>
          @for(String cell : section.rows().get(row))
            @if(row == 0)<th>${cell}</th>@else<td>${cell}</td>@endif
          @endfor
          </tr>
        @endfor
        </table>
        @if(section.svg().isPresent())
          <img alt="${section.title()}" src="data:image/svg+xml;base64,${section.svg().get()}">
        @endif
      </div>
    @endif
  @endfor
`)
