/** Fills what every study's report begins with: the title, the summary and the cautions. */
(() => {
  const {el, byId, fill} = Dom;
  const {title, summary} = Dom.data();
  byId('title').textContent = title;
  fill(byId('digest'), summary.lines.map(line => [el('dt', line.topic), el('dd', line.text)]));
  fill(byId('cautions'), summary.cautions.map(caution => el('p.unknown.caution', caution)));
})();
