/** The tables of stations, recent earthquakes and outcomes. */
const Stations = (() => {
  const {el, fill, table, byId} = Dom;
  const {fixed, ms, NONE} = Format;
  const LISTED_EVENTS = 100;
  const sum = numbers => numbers.reduce((total, number) => total + number, 0);
  const isAccepted = count => count.name === 'ACCEPTED';

  function stations(status, route) {
    const order = ['suspect', 'unknown', 'normal'];
    const rows = status.stations.map(station => ({
      ...station,
      tally: status.tallies.find(tally => tally.station === station.station) ?? {outcomes: [], latest: []},
      sensors: status.sensors.filter(sensor => sensor.latest.channel.startsWith(station.station + '.')),
    })).sort((a, b) => order.indexOf(a.reason.state) - order.indexOf(b.reason.state));
    const indicator = (quantity, row) => status.indicators.find(each => each.quantity === quantity && each.station === row.station);
    const change = quantity => row => Format.percent(indicator(quantity, row)?.change);
    const estimate = (quantity, scale, unit) => row => Format.estimate(indicator(quantity, row)?.change, indicator(quantity, row)?.sigma, {scale, unit});
    const repeats = status.families.length === 0 ? [] : [
      {head: 'In repeats', number: true, hint: 'Change in t* over 8 s, against the other stations', cell: estimate('repeat_tstar_s', 1000, ' ms')},
      {head: 'dv/v', number: true, hint: 'From the coda of repeating earthquakes', cell: estimate('dv_over_v', 100, '%')},
    ];
    const latest = row => {
      const tstar = row.tally.latest.find(each => each.phase === 'P');
      return tstar ? el('span', {title: Format.time(tstar.originUs)}, ms(tstar.tstarS, tstar.sigmaS, false), tstar.calibrated ? '' : ' †') : NONE;
    };
    const commonest = row => row.tally.outcomes.filter(count => !isAccepted(count) && count.count > 0).sort((a, b) => b.count - a.count)[0];
    fill(byId('stations'), table([
      {head: 'Station', cell: row => row.station},
      {head: 'State', cell: row => [Zones.chip(row.reason.state), ' ', el('span.soft', {title: row.reason.meaning},
        row.reason.state === 'suspect' ? row.reason.meaning : Format.words(row.reason.name))]},
      {head: 'Change in t*', number: true, hint: 'P waves, against the other stations', cell: row => ms(row.changeS, row.sigmaS)},
      ...repeats,
      {head: 'Latest t*', number: true, cell: latest},
      {head: 'Accepted', number: true, cell: row => `${row.tally.outcomes.find(isAccepted)?.count ?? 0} of ${sum(row.tally.outcomes.map(count => count.count))}`},
      {head: 'Most lost to', cell: row => (commonest(row) ? Format.words(commonest(row).name) : NONE)},
      {head: 'Noise', number: true, hint: 'Against the baseline', cell: change('noise_counts')},
      {head: 'RSAM', number: true, hint: 'Against the baseline', cell: change('rsam_counts')},
      {head: 'DSAR', number: true, hint: 'Against the baseline', cell: change('dsar')},
      {head: 'Clipped', number: true, hint: 'Onsets', cell: row => (row.sensors.length ? String(sum(row.sensors.map(sensor => sensor.clipped))) : NONE)},
    ], rows, row => row.station === route.station && !route.event),
    rows.some(row => row.tally.latest.some(each => !each.calibrated)) && el('p.soft', '† Uncalibrated: it includes the instrument, which cancels out of a change.'));
  }

  function events(status, route) {
    byId('timeline-card').hidden = status.events.length === 0;
    if (status.events.length > 0) History.events(byId('timeline'), status);
    const listed = status.events.slice(-LISTED_EVENTS).reverse();
    const when = event => Format.time(event.originUs, true);
    fill(byId('events'), el('h3', Format.count(status.totals.events, 'earthquake') + (listed.length < status.totals.events ? `; the latest ${listed.length}` : '')),
      listed.length > 0 && table([
        {head: 'Origin', cell: event => (status.held.includes(event.id) ? Route.link({zone: route.zone, event: event.id, show: 'event'}, when(event)) : when(event))},
        {head: 'Depth, km', number: true, cell: event => fixed(event.location.depthKm, 1)},
        {head: 'Mw', number: true, cell: event => fixed(event.magnitude, 1)},
        {head: 'Paths', number: true, hint: 'Accepted', cell: event => String(event.accepted)},
        {head: 'Kind', cell: event => (event.quality === 'good' ? Format.words(event.kind) : event.quality + ' location')},
      ], listed, event => event.id === route.event));
  }

  function outcomes(status) {
    const counts = status.totals.outcomes.filter(count => count.count > 0).sort((a, b) => isAccepted(b) - isAccepted(a) || b.count - a.count);
    fill(byId('outcomes'), el('h3', Format.count(sum(counts.map(count => count.count)), 'path') + ' tried'), counts.length > 0 && table([
      {head: 'Outcome', cell: count => Format.words(count.name)},
      {head: 'Paths', number: true, cell: count => count.count.toLocaleString('en')},
      {head: 'Meaning', cell: count => el('span.wrap.soft', status.outcomes.find(outcome => outcome.name === count.name.toLowerCase()).meaning)},
    ], counts));
  }

  function render(status, route) {
    stations(status, route);
    events(status, route);
    outcomes(status);
  }

  return {render};
})();
