/** Colour scales that readers with any common colour blindness can order. */
const Scales = (() => {
  const BLUE_TO_RED = ['#1d5a9e', '#6ea6d2', '#cfe1ee', '#fbfaf7', '#f8d5bc', '#e2835a', '#a82a1c'];
  const YELLOW_TO_BLUE = ['#fdf7c6', '#c4e4b2', '#7cc6bb', '#459fc0', '#2f68ad'];

  function scale(low, high, stops) {
    const share = value => Math.max(0, Math.min(1, (value - low) / (high - low)));
    return {low, high, stops, colour: value => echarts.color.lerp(share(value), stops)};
  }

  const largest = (values, least) => Number(values.reduce((most, value) => Math.max(most, Math.abs(value)), least).toPrecision(2));

  /** Returns a scale about zero. It spans at least ±least, so that mere noise stays pale. */
  function diverging(values, least, redLow = false) {
    const most = largest(values, least);
    return scale(-most, most, redLow ? BLUE_TO_RED.toReversed() : BLUE_TO_RED);
  }

  const sequential = (values, least) => scale(0, largest(values, least), YELLOW_TO_BLUE);

  const between = (pale, dark) => scale(pale, dark, YELLOW_TO_BLUE);

  function bar(shown, label) {
    return Dom.el('span.scale', Dom.el('b', label), Format.digits(shown.low),
      Dom.el('i', {style: `background: linear-gradient(90deg, ${shown.stops})`}), Format.digits(shown.high));
  }

  return {diverging, sequential, between, bar};
})();
