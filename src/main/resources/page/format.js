/** Numbers and times as the reader sees them. What is not known is a dash, never 0. */
const Format = (() => {
  const NONE = '–';
  const minus = text => text.replace(/^-(?=.*[1-9])/, '−').replace(/^-/, '');
  const fixed = (value, decimals) => (value == null ? NONE : minus(value.toFixed(decimals)));
  const signed = (value, decimals) => (value == null ? NONE : (Number(value.toFixed(decimals)) > 0 ? '+' : '') + fixed(value, decimals));
  const digits = (value, count = 3) => (value == null ? NONE : minus(String(Number(value.toPrecision(count)))));

  /** Rounds a value to the precision that its error supports. */
  function estimate(value, sigma, {scale = 1, unit = '', sign = true} = {}) {
    if (value == null) return NONE;
    const error = sigma == null ? null : sigma * scale;
    const decimals = error > 0 ? Math.max(0, Math.min(5, Math.ceil(-Math.log10(error / 1.95)))) : 3;
    return (sign ? signed : fixed)(value * scale, decimals) + (error == null ? '' : ' ± ' + fixed(error, decimals)) + unit;
  }

  function span(seconds) {
    if (seconds == null) return NONE;
    const units = [[730 * 86400, 365.25 * 86400, 'years'], [2 * 86400, 86400, 'days'], [7200, 3600, 'h'], [120, 60, 'min']];
    const [, size, unit] = units.find(([from]) => seconds >= from) ?? [0, 1, 's'];
    return `${Math.round(seconds / size)} ${unit}`;
  }

  function time(timeUs, withSeconds = false) {
    const date = new Date(timeUs / 1000);
    if (timeUs == null || Number.isNaN(date.getTime())) return NONE;
    return date.toISOString().slice(0, withSeconds ? 19 : 16).replace('T', ' ') + 'Z';
  }

  return {
    NONE, fixed, signed, digits, estimate, span, time,
    ms: (seconds, sigma, sign = true) => estimate(seconds, sigma, {scale: 1000, unit: ' ms', sign}),
    percent: logRatio => (logRatio == null ? NONE : signed(100 * Math.expm1(logRatio), 0) + '%'),
    count: (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`,
    words: name => name.toLowerCase().replaceAll('_', ' '),
  };
})();
