<style>
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --ink: #1c2330; --soft: #5d6675; --line: #dfe3ea; --blame: #fff1cc; --fill: #3d6fd1;
}
@raw
@media (prefers-color-scheme: dark) {
  :root { --page: #14171c; --card: #1d2129; --ink: #e6e9ef; --soft: #9aa3b2; --line: #313744; --blame: #4a3d14; }
}
@media (max-width: 760px) {
  .sides { grid-template-columns: 1fr !important; }
}
@endraw
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; }
main { max-width: 1180px; margin: 0 auto; padding: 24px 20px 60px; }
h1 { font-size: 24px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 17px; margin: 26px 0 8px; }
h3 { font-size: 14px; margin: 16px 0 6px; }
p { margin: 6px 0; overflow-wrap: anywhere; }
code, .lines { font: 12.5px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; white-space: pre-wrap; }
img { max-width: 100%; background: #fff; }
table { border-collapse: collapse; }
th, td { padding: 4px 18px 4px 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
.soft { color: var(--soft); }
.card, .rows { background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.card { padding: 12px 16px; overflow-x: auto; }
.holds, .ok, .equivalent, .fits { --tone: #1d7f45; }
.violated, .different, .does-not-fit, .error { --tone: #c62f2f; }
.faulty, .warning { --tone: #b35a00; }
.unreadable { --tone: #8143b8; }
.stray { --tone: #c2255c; }
.undecided, .info, .possible-stray, .accepted { --tone: #667085; }
.unchecked { --tone: #8a6d00; }
.notice { margin-top: 12px; border-left: 4px solid var(--tone); }
.changed { --tone: #2c62c9; }
.badge { padding: 1px 9px; border-radius: 10px; background: var(--tone); color: #fff; font-size: 12.5px; white-space: nowrap; }
.strip { display: flex; gap: 2px; height: 12px; margin: 16px 0 12px; border-radius: 6px; overflow: hidden; }
.strip span { background: var(--tone); min-width: 5px; }
.tiles { display: flex; flex-wrap: wrap; gap: 10px; }
.tiles button {
  flex: 1 1 120px; padding: 8px 14px; text-align: left; font: inherit; color: var(--soft); cursor: pointer;
  background: var(--card); border: 1px solid var(--line); border-top: 3px solid var(--tone); border-radius: 8px;
}
.tiles button[aria-pressed=true] { outline: 2px solid var(--tone); }
.tiles b { display: block; font-size: 26px; color: var(--ink); }
input { width: 100%; margin-top: 14px; padding: 9px 12px; font: inherit; color: inherit; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
details + details { border-top: 1px solid var(--line); }
summary { display: grid; grid-template-columns: 110px minmax(120px, 1fr) 130px 4fr; gap: 12px; padding: 7px 14px; cursor: pointer; }
summary:hover { background: var(--page); }
summary > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#attention summary > :last-child, details[open] summary > :last-child { white-space: normal; overflow-wrap: anywhere; }
details > div, details > noscript { display: block; padding: 0 16px 14px; }
details:not([open]) > noscript, details > noscript:has(+ div) { display: none; }
.more { margin-top: 8px; padding: 6px 14px; font: inherit; cursor: pointer; }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 12px; margin: 8px 0 14px; }
.sides > div { min-width: 0; padding: 8px 12px; border: 1px solid var(--line); border-radius: 6px; }
.sides ol { margin: 6px 0 0; padding: 0; list-style: none; }
.sides li { padding: 2px 6px; border-radius: 4px; }
.sides .blamed { background: var(--blame); }
.deciding { padding: 4px 8px; border-radius: 4px; background: var(--blame); }
.port { white-space: nowrap; }
.bars { display: grid; grid-template-columns: max-content minmax(80px, 420px) max-content; gap: 3px 12px; align-items: center; font-size: 13px; }
.track { height: 10px; background: var(--line); border-radius: 5px; overflow: hidden; }
.track span { display: block; height: 100%; background: var(--fill); }
.track .full { background: #c62f2f; }
</style>
