<style>
.reachable { --tone: #1d7f45; }
.unreachable { --tone: #c62f2f; }
.ends { display: grid; grid-template-columns: 1fr 1fr; gap: 12px; }
.matrix th, .matrix td { padding: 2px; border: 0; font-size: 13px; vertical-align: middle; }
.matrix th { padding: 2px 8px; white-space: pre-line; }
.matrix td { height: 1px; }
.matrix button {
  width: 100%; height: 100%; min-width: 56px; min-height: 40px; padding: 4px 8px; border: 1px solid var(--line); border-radius: 5px;
  font: 12px/1.35 ui-monospace, monospace; color: inherit; text-align: left; white-space: pre-line; cursor: pointer;
}
.matrix .open { background: #1d7f4538; }
.matrix .partly { background: #1d7f4514; }
.matrix .closed { background: none; color: var(--soft); }
.matrix .unknown { background: var(--blame); }
.matrix [aria-pressed=true] { outline: 2px solid var(--fill); }
.matrix .found { color: var(--fill); }
#detail { margin-top: 12px; }
#detail h2 { margin-top: 4px; }
</style>
<script>
"use strict";
const detail = document.getElementById("detail");
const buttons = new Map([...document.querySelectorAll(".matrix button")].map(button => [button.value, button]));
const ports = new Map([...document.getElementById("ports").options].map(option => [option.value, option.dataset]));
const services = document.getElementById("services");
const cells = services.dataset.cells.split(";").map(row => row.split(","));
const [from, to] = ["from", "to"].map(id => document.getElementById(id));
let pressed;

function open(button) {
  pressed?.removeAttribute("aria-pressed");
  pressed = button;
  button.setAttribute("aria-pressed", "true");
  detail.replaceChildren(document.getElementById(button.value).content.cloneNode(true));
  detail.hidden = false;
}

function find() {
  const [sender, receiver] = [from, to].map(input => ports.get(input.value.trim()));
  for (const head of document.querySelectorAll(".matrix th")) {
    head.classList.toggle("found", head.dataset.from === (sender?.row ?? "") || head.dataset.to === (receiver?.row ?? ""));
  }
  const button = sender && receiver && sender !== receiver && buttons.get("cell-" + sender.row + "-" + receiver.row);
  const number = button && cells[sender.twin]?.[receiver.twin];
  const passing = number > 0 ? services.children[number - 1].textContent : button?.className === "unknown" ? "undecided" : "nothing";
  document.getElementById("pair").textContent = number ? from.value + " → " + to.value + ": " + passing : "";
  if (button) {
    open(button);
  }
}

for (const button of buttons.values()) {
  button.addEventListener("click", () => {
    open(button);
    detail.scrollIntoView({ block: "nearest" });
  });
}
from.addEventListener("input", find);
to.addEventListener("input", find);
if (buttons.size === 1) {
  open(...buttons.values());
}
</script>
