@import flowproof.report.Pages
@param java.util.List<Pages.Bar> bars
<div class="bars">
@for(Pages.Bar bar : bars)
  !{int share = bar.share(bars);}
  <span>${bar.label()}</span>
  <span class="track"><span class="${share >= 90 && bar.capacity().isPresent() ? "full" : null}" style="width:${share}%"></span></span>
  <span class="soft">${bar.amount()}</span>
@endfor
</div>
