/** From a zone down to its paths, their events, and each event's waveforms and spectra. */
const Evidence = (() => {
  const {el, fill, table, byId} = Dom;
  const {fixed, ms} = Format;
  const stationOf = path => path.channel.split('.').slice(0, 2).join('.');
  const place = at => `${fixed(at.latitude, 3)}°, ${fixed(at.longitude, 3)}°, ${fixed(at.depthKm, 1)} km deep`;
  let requests = 0;
  let shown = null;

  /** Returns the zone to show: the chosen or the gravest. If it has alarmed and is not alarming now, as it was then. */
  function subject(status, route) {
    const zone = Zones.all(status).find(each => each.zone === route.zone)
      ?? Zones.gravestFirst(Zones.all(status).filter(each => each !== status.scan.status || each.unresolved))[0];
    const alarm = zone.reason.state !== 'anomalous' && Zones.alarmOf(status, zone);
    const past = alarm && (route.step ? route.step === 'alarm' : zone.unresolved);
    return past ? {...alarm.peak, alarm, past} : {...zone, alarm};
  }

  function paths(status, zone, route) {
    const step = zone.past ? 'alarm' : null;
    const eventLink = (path, id) => (status.held.includes(id)
      ? Route.link({zone: zone.zone, step, event: id, station: path.station, show: 'event'}, id)
      : null);
    fill(byId('paths-title'),
      el('h3', `Paths that weigh most ${Zones.within([zone])}` + (zone.past ? `, at the height of its alarm, ${Format.time(zone.alarm.peakUs)} ` : ' '),
        zone.alarm && Route.link({zone: zone.zone, step: zone.past ? 'latest' : 'alarm'}, zone.past ? 'Latest step' : 'At its alarm')),
      el('p.soft', zone.paths.length > 0
        ? 'A change in the rock shows at several stations, and most on the paths that spend longest in the zone.'
        : 'None: ' + zone.reason.meaning.replace(/^./, letter => letter.toLowerCase()) + '.'));
    const begun = zone.paths.length > 0 && zone.score.onsetUs != null && zone.change != null && zone.reason.state !== 'normal';
    byId('residuals').hidden = !begun;
    if (begun) Residuals.draw(byId('residuals'), zone);
    fill(byId('paths'), zone.paths.length > 0 && table([
      {head: 'Station', cell: path => path.station},
      ...(begun ? [{head: 'Before the onset', number: true, hint: 'A dash: no event on this path in the window before', cell: path => ms(path.beforeS, path.beforeSigmaS)}] : []),
      {head: begun ? 'Since' : 'Change in t*', number: true, hint: 't* less what the model expects at constant Q', cell: path => ms(path.changeS, path.sigmaS)},
      {head: 'In the zone', number: true, cell: path => fixed(path.secondsInZone, 2) + ' s'},
      {head: 'Events', number: true, cell: path => String(path.events)},
      {head: 'Latest', cell: path => (path.eventIds.some(id => status.held.includes(id)) ? path.eventIds.map(id => eventLink(path, id)) : 'no longer held')},
      {head: 'From', cell: path => place(path.source)},
    ], zone.paths, path => path.station === route.station && path.eventIds.includes(route.event)));
  }

  /** Without a choice, the event and station to open are those that best illustrate the zone. */
  function choice(status, zone, route) {
    if (route.event) return route;
    for (const path of zone.paths) {
      const event = path.eventIds.findLast(id => status.held.includes(id));
      if (event) return {event, station: path.station};
    }
    const held = status.events.filter(event => status.held.includes(event.id));
    return {event: (held.findLast(event => event.accepted > 2) ?? held.at(-1))?.id};
  }

  function describe(measurement) {
    const {event, source} = measurement;
    const moment = source?.momentNm;
    return [
      place(event.location) + (event.horizontalErrorKm == null ? '' : `, ± ${Format.digits(event.horizontalErrorKm, 2)} km across`),
      event.quality !== 'good' && event.quality + ' location',
      Format.words(measurement.kind),
      moment > 0 && 'Mw ' + fixed((Math.log10(moment) - 9.1) / 1.5, 1),
      source && `corner ${Format.digits(source.cornerHz, 2)} Hz` + (source.cornerAtBound ? ' (on its bound)' : ''),
      measurement.dominantHz != null && `dominant ${Format.digits(measurement.dominantHz, 2)} Hz`,
      measurement.apparentQ != null && `apparent Q ${Format.digits(measurement.apparentQ, 2)}, a lower bound on the conduit's`,
    ].filter(Boolean).join(' · ');
  }

  function remarks(path, status) {
    if (!path.fit) return status.outcomes.find(outcome => outcome.name === path.outcome).meaning;
    return [!path.calibrated && 'uncalibrated', path.fit.atBound && 't* on its bound', path.fit.disputed && 'other estimators disagree'].filter(Boolean).join(', ');
  }

  function event(measurement, status, route, wanted) {
    const rank = path => 4 * (stationOf(path) === wanted.station) + 2 * (path.phase === (wanted.phase ?? 'P')) + (path.fit ? 1 : path.view ? 0.5 : 0);
    const open = [...measurement.paths].sort((a, b) => rank(b) - rank(a))[0];
    const {id, originUs} = measurement.event;
    fill(byId('event-title'), el('h3', `Event at ${Format.time(originUs, true)}`), el('p.soft', describe(measurement)));
    byId('plots').hidden = !open?.view && !open?.spectra;
    byId('waveform').hidden = !open?.view;
    byId('spectra').hidden = !open?.spectra;
    if (open?.view) Traces.waveform(byId('waveform'), open, originUs);
    if (open?.spectra) Traces.spectra(byId('spectra'), open);
    const link = path => Route.link({zone: route.zone, step: route.step, event: id, station: stationOf(path), phase: path.phase}, `${path.channel} ${path.phase}`);
    const fitted = cell => path => (path.fit ? cell(path.fit) : Format.NONE);
    fill(byId('event-paths'), table([
      {head: 'Path', cell: path => (path.view || path.spectra ? link(path) : `${path.channel} ${path.phase}`)},
      {head: 'Outcome', cell: path => Format.words(path.outcome)},
      {head: 't*', number: true, cell: fitted(fit => ms(fit.tstarS, fit.sigmaS, false))},
      {head: 'Band', number: true, cell: fitted(fit => `${fit.lowHz}–${fit.highHz} Hz`)},
      {head: 'SNR', number: true, cell: fitted(fit => Format.digits(fit.snr, 2))},
      {head: 'Relative t*, ms', number: true, hint: 'Against the event\'s mean: by the fit / by spectral ratios / by matching waveforms',
        cell: fitted(fit => [fit.relativeS, fit.ratioS, fit.waveformS].map(s => Format.signed(s == null ? null : 1000 * s, 0)).join(' / '))},
      {head: 'Remarks', cell: path => remarks(path, status)},
    ], measurement.paths, path => path === open));
  }

  function nothing(message) {
    fill(byId('event-title'), el('p.soft', message));
    byId('plots').hidden = true;
    fill(byId('event-paths'));
  }

  /** Shows a zone's evidence; load(id) promises a whole event. An event that is open stays so when the monitor drops it. */
  async function render(status, zone, route, load) {
    paths(status, zone, route);
    const wanted = choice(status, zone, route);
    const request = ++requests;
    if (shown?.event.id !== wanted.event || !shown) {
      const loaded = status.held.includes(wanted.event) ? await load(wanted.event).catch(() => null) : null;
      if (request !== requests) return;
      shown = loaded;
    }
    if (shown) event(shown, status, route, wanted);
    else nothing(wanted.event ? `The waveforms of event ${wanted.event} are not at hand; its numbers are in tstar.csv.` : 'No earthquake has been located yet.');
  }

  return {subject, render};
})();
