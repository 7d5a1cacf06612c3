/** Repeating earthquakes: the families over time, one family's aligned waveforms, and its dv/v beside its change in t*. */
const Families = (() => {
  const {el, fill, byId} = Dom;
  const {colour, axis} = Charts;
  const RATE_HZ = 50;
  const PICK_S = 1.28;
  const LISTED = 16;
  let chosenId = null;

  const signedBytes = base64 => Array.from(atob(base64), letter => (letter.charCodeAt(0) << 24) >> 24);

  function lives(families, chosen) {
    const listed = [...families].sort((a, b) => b.events - a.events).slice(0, LISTED).sort((a, b) => a.firstUs - b.firstUs);
    Charts.draw(byId('family-lives'), () => ({
      grid: {left: 14, right: 80, top: 8, bottom: 24},
      xAxis: axis('', {type: 'time'}),
      yAxis: axis('', {show: false, inverse: true, min: -1, max: listed.length}),
      series: listed.map((family, row) => ({
        ...Charts.line(family.id, [[family.firstUs / 1000, row], [family.lastUs / 1000, row]], colour(family.id === chosen ? 'ink' : 'soft'),
          {width: family.id === chosen ? 5 : 2.5, type: family.resonant ? 'dotted' : 'solid'}),
        endLabel: {show: true, formatter: () => Format.count(family.events, 'event'), color: colour('soft'), fontSize: 10},
      })),
    }));
  }

  function waveforms(portrait) {
    Charts.draw(byId('family-waveforms'), () => ({
      grid: {left: 84, right: 14, top: 8, bottom: 38},
      xAxis: axis(`seconds from P at ${portrait.station}`, {min: -1, max: 6}),
      yAxis: axis('', {
        inverse: true, min: -1, max: portrait.events.length, interval: 1, splitLine: {show: false},
        axisLabel: {formatter: row => (portrait.events[row] ? Format.time(portrait.events[row].originUs).slice(5, 16) : '')},
      }),
      series: portrait.events.map((event, row) => ({
        ...Charts.line('', signedBytes(event.waveform).map((value, i) => [i / RATE_HZ - PICK_S, row - value / 160]), colour('ink'), {width: 0.8}), clip: true,
      })),
    }));
  }

  function changes(portrait) {
    const points = (name, field, scale, unit, side, tone, symbol) => ({
      type: 'scatter', name, yAxisIndex: side, symbol, symbolSize: 8, itemStyle: {color: colour(tone)},
      data: portrait.events.filter(event => event[field].value != null).map(event => ({
        value: [event.originUs / 1000, scale * event[field].value],
        lines: [Format.time(event.originUs), `${name}: ${Format.estimate(event[field].value, event[field].sigma, {scale, unit})}`],
      })),
    });
    const even = least => ({max: range => Math.ceil(Math.max(range.max, -range.min, least) / least) * least, min: range => -Math.ceil(Math.max(range.max, -range.min, least) / least) * least});
    Charts.draw(byId('family-changes'), () => ({
      grid: {left: 52, right: 56, top: 26, bottom: 24},
      legend: Charts.legend({'change in t*': 'circle', 'dv/v': 'diamond'}),
      xAxis: axis('', {type: 'time'}),
      yAxis: [axis('t*, ms', {nameGap: 34, ...even(10)}), axis('dv/v, %', {nameGap: 40, splitLine: {show: false}, ...even(0.5)})],
      tooltip: Charts.tooltip(item => item.data.lines),
      series: [points('change in t*', 'longS', 1000, ' ms', 0, 'anomalous', 'circle'), points('dv/v', 'dvOverV', 100, '%', 1, 'normal', 'diamond')],
    }));
  }

  function render(status) {
    const {families, portraits} = status;
    const portrait = portraits.find(each => each.familyId === chosenId) ?? portraits[0];
    byId('families').hidden = portrait == null;
    if (portrait == null) return;
    fill(byId('family-choice'), portraits.map(each => {
      const family = families.find(one => one.id === each.familyId);
      return el('button', {type: 'button', 'data-family': each.familyId, 'aria-pressed': String(each === portrait)},
        `${family.events} from ${Format.time(family.firstUs).slice(0, 16)}`);
    }));
    byId('family-choice').onclick = click => {
      chosenId = click.target.dataset.family ?? chosenId;
      render(status);
    };
    lives(families, portrait.familyId);
    waveforms(portrait);
    changes(portrait);
  }

  return {render};
})();
