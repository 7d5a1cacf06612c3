/** The headline and a card for each zone: whether anything changed, and how sure that is. */
const Zones = (() => {
  const {el, fill, byId} = Dom;
  const MARKS = {anomalous: '▲', suspect: '▲', normal: '✓', unknown: '?', agrees: '✓', disagrees: '✗', no_data: '–'};
  const METHODS = {
    s_waves: 'S waves', spectral_ratio: 'spectral ratios', waveform_match: 'waveforms',
    coda_q: 'coda Q', coda_normalised: 'coda amplitudes', dsar: 'DSAR',
  };
  const cards = new Map();

  const chip = (state, text = state, title = null) => el('span.chip.' + state, {title}, `${MARKS[state]} ${text}`);
  const stateOf = zone => zone.reason.state;
  const gravity = zone => (stateOf(zone) === 'anomalous' ? 3 : zone.unresolved ? 2 : stateOf(zone) === 'unknown' ? 1 : 0);
  const gravestFirst = zones => [...zones].sort((a, b) => gravity(b) - gravity(a));
  const SCAN = 'outside the zones';
  const all = status => [...status.zones, status.scan.status];

  /** Says where: "in summit, flank and outside the zones". */
  function within(zones) {
    const named = zones.map(zone => zone.zone).filter(name => name !== SCAN);
    return [named.length > 0 && 'in ' + named.join(', '), named.length < zones.length && SCAN].filter(Boolean).join(' and ');
  }

  const alarmOf = (status, zone) => status.alarms.find(alarm => alarm.peak.zone === zone.zone);

  function support(zone) {
    const heard = zone.opinions.filter(opinion => opinion.verdict !== 'no_data');
    const agreeing = heard.filter(opinion => opinion.verdict === 'agrees');
    return heard.length > 0 ? `, backed by ${agreeing.length} of ${Format.count(heard.length, 'second opinion')}` : '';
  }

  /** Returns the state, title and detail of the headline. It is calm only when every zone is normal and the scan has no sign. */
  function verdict(status) {
    const scan = status.scan.status;
    const stirs = gravity(scan) > 1 || scan.reason.name === 'unconfirmed_change';
    const watched = stirs ? all(status) : status.zones;
    const [normal, blind, open, alarmed] = [0, 1, 2, 3].map(level => watched.filter(zone => gravity(zone) === level));
    const others = [
      open.length > 0 && alarmed.length > 0 && `Unresolved alarm ${within(open)}.`,
      blind.length > 0 && gravity(gravestFirst(watched)[0]) > 1 && `Cannot tell ${within(blind)}.`,
      normal.length > 0 && `No change ${within(normal)}.`,
    ];
    const reasons = zones => [...new Set(zones.map(zone => zone.reason.meaning + '.'))];
    if (alarmed.length > 0) {
      const ways = [['increase', 'risen'], ['decrease', 'fallen']]
        .map(([reason, verb]) => [verb, alarmed.filter(zone => zone.reason.name === reason)])
        .filter(([, zones]) => zones.length > 0).map(([verb, zones]) => `${verb} ${within(zones)}`);
      const sizes = alarmed.map(zone => `1/Q ${Format.estimate(zone.change, zone.sigma)} ${within([zone])}${support(zone)}.`);
      return ['anomalous', 'Attenuation has ' + ways.join(' and '), [...sizes, ...others]];
    }
    if (open.length > 0) {
      return ['anomalous', `Unresolved alarm ${within(open)}`, ['It has not been seen to end.', ...reasons(open), ...others]];
    }
    const stirring = blind.filter(zone => zone.reason.name === 'unconfirmed_change');
    if (stirring.length > 0) {
      const rest = blind.filter(zone => !stirring.includes(zone));
      return ['unknown', `Possible change ${within(stirring)}`, [...reasons(stirring), rest.length > 0 && `Cannot tell ${within(rest)}.`, ...others]];
    }
    if (blind.length > 0) {
      return ['unknown', `Cannot tell ${within(blind)}`, [...reasons(blind), 'This is not an all-clear.', ...others]];
    }
    return ['normal', normal.length > 1 ? 'No change in any zone' : `No change ${within(normal)}`,
      [`A change of ${status.rules.changeOfInterest} in 1/Q would have been seen.`, stateOf(scan) === 'normal' ? `The scan ${SCAN} finds none either.` : `Cannot tell ${SCAN}.`]];
  }

  function headline(status) {
    const [state, title, detail] = verdict(status);
    const suspects = Suspects.flagged(status);
    const ended = status.alarms.filter(alarm => alarm.ended).map(alarm => alarm.peak);
    byId('headline').className = state;
    fill(byId('headline'), el('strong', `${MARKS[state]} ${title}`), detail.filter(Boolean).join(' '),
      ended.length > 0 && ` An earlier alarm ${within(ended)} has ended.`,
      state !== 'normal' && suspects.length > 0 && ` Look also at: ${suspects.join(', ')}.`);
    document.title = `${MARKS[state]} ${status.volcano}: ${title}`;
  }

  function figures(zone) {
    const figure = (value, label) => el('div', el('b', value), el('span.soft', label));
    const score = zone.sigma > 0 ? `, ${Format.fixed(Math.abs(zone.change / zone.sigma), 1)}σ` : '';
    return el('div.figures',
      figure(Format.estimate(zone.change, zone.sigma), 'change in 1/Q' + score),
      figure(Format.digits(zone.detectableChange, 2), 'detectable'),
      !zone.then && figure(Format.count(zone.events, 'event'), 'at ' + Format.count(zone.stations.length, 'station')),
      !zone.then && figure(Format.span(zone.newestEventAgeS) + ' old', 'newest event'));
  }

  function region({centre, radiusKm, regions, watched}, zone) {
    if (!centre) return false;
    const where = `${Format.fixed(centre.latitude, 3)}°, ${Format.fixed(centre.longitude, 3)}°, ${Format.fixed(centre.depthKm, 1)} km deep`;
    return `${gravity(zone) === 3 ? 'The region' : 'The figures are for the likeliest region, which'} lies within ${Format.fixed(radiusKm, 1)} km of ${where}. `
      + `${watched} of ${regions} regions would show twice the change of interest.`;
  }

  function notes(status, zone) {
    if (zone.then) return '';
    const alarm = alarmOf(status, zone);
    const building = zone.reason.name === 'building_baseline' && status.estimate;
    return [
      building && `It ends at ${Format.time(status.estimate.baselineToUs)}.`,
      zone.zone === SCAN && region(status.scan, zone),
      zone.score.onsetUs != null && (stateOf(zone) === 'anomalous' || zone.reason.name === 'unconfirmed_change')
        && `It began about ${Format.time(zone.score.onsetUs)}.`,
      zone.score.peak != null && `Score ${Format.fixed(zone.score.peak, 1)}, against a threshold of ${Format.fixed(zone.score.threshold, 1)}.`,
      alarm && `${alarm.ended ? 'An earlier alarm, now ended, was' : 'Alarm'} raised at ${Format.time(alarm.raisedUs)}`
        + (stateOf(zone) === 'anomalous' ? '.' : `; it reached ${Format.estimate(alarm.peak.change, alarm.peak.sigma)}.`),
      zone.lateBaselineShare > 0.25
        && `${Math.round(100 * zone.lateBaselineShare)}% of its rays are on paths first seen after the baseline.`,
    ].filter(Boolean).join(' ');
  }

  function opinions(zone) {
    const size = opinion => (opinion.change == null ? '' : ', ' + Format.estimate(opinion.change, opinion.sigma));
    const groups = [['agrees', 'Agree'], ['disagrees', 'Disagree'], ['no_data', 'No data']];
    return el('div.chips', groups.map(([which, label]) => {
      const members = zone.opinions.filter(opinion => opinion.verdict === which);
      return members.length > 0 && el('span.chips', el('span.soft', label), members.map(opinion =>
        chip(which, METHODS[opinion.method] ?? Format.words(opinion.method), Format.words(which) + size(opinion))));
    }));
  }

  function card(status, zone) {
    if (!cards.has(zone.zone)) cards.set(zone.zone, el('section', el('div.stack'), el('div.history')));
    const node = cards.get(zone.zone);
    node.className = 'card zone ' + (zone.unresolved ? 'anomalous' : stateOf(zone));
    fill(node.firstChild,
      el('h3', zone.zone === SCAN ? 'Outside the zones' : zone.zone, chip(stateOf(zone)), gravity(zone) === 2 && chip('anomalous', 'alarm unresolved'),
        Route.link({zone: zone.zone, show: 'evidence'}, 'Evidence')),
      el('p', zone.reason.meaning + '.'),
      zone.change != null && figures(zone),
      zone.change != null && zone.opinions.length > 0 && opinions(zone),
      notes(status, zone) !== '' && el('p.soft', notes(status, zone)));
    return node;
  }

  function render(status) {
    headline(status);
    const ordered = gravestFirst(all(status)).map(zone => card(status, Past.zone(status, zone)));
    const shown = byId('zones').children;
    if (ordered.length !== shown.length || ordered.some((node, i) => node !== shown[i])) byId('zones').replaceChildren(...ordered);
    for (const {zone, samples} of status.history) {
      const chart = cards.get(zone).lastChild;
      chart.hidden = !samples.some(sample => sample.change != null);
      if (!chart.hidden) History.zone(chart, samples, status);
    }
    const {samples} = status.scanHistory;
    const chart = cards.get(SCAN).lastChild;
    chart.hidden = !samples.some(sample => sample.score != null);
    if (!chart.hidden) History.scan(chart, samples, status);
  }

  return {render, all, within, chip, gravestFirst, alarmOf};
})();
