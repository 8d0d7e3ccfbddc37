/** Names that would be more than text in a page, a spreadsheet or a terminal. */
export const HOSTILE_NAMES = [
  'Zoë "Müller", 日本',
  "=1+1",
  " @SUM(A1);+2",
  "two\nforged: line\r",
  "\u001b[2Jcleared \u202egnp.exe",
  "</script><script>window.hacked=1</script>",
  `"'><img src=x onerror="window.hacked=1">`,
  "<!-- $& &amp;",
];
