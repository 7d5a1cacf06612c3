// Checks dashboards against @grafana/schema, which is published as TypeScript types: each dashboard, and each panel's
// options and field settings, becomes a typed constant for the compiler to judge.
// Usage: node check.mjs DASHBOARD.json...
import {readFileSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import ts from 'typescript';

const PANELS = {
  'geomap': ['geomap', 'Geomap'],
  'stat': ['stat', 'Stat'],
  'state-timeline': ['statetimeline', 'StateTimeline'],
  'table': ['table', 'Table'],
  'timeseries': ['timeseries', 'TimeSeries'],
};

// JSON holds an enum's value where the types name the enum.
const PRELUDE = `
import type {Dashboard} from '@grafana/schema';
type AsJson<T> = T extends string ? \`\${T}\` : T extends (infer Item)[] ? AsJson<Item>[]
  : T extends object ? {[Key in keyof T]: AsJson<T[Key]>} : T;`;

function panelType(panel, name) {
  if (!PANELS[panel.type]) throw new Error(`${panel.title}: ${panel.type} is not a core panel that this check knows`);
  const [folder, file] = PANELS[panel.type];
  return `import('@grafana/schema/dist/esm/raw/composable/${folder}/panelcfg/x/${file}PanelCfg_types.gen').${name}`;
}

const claims = process.argv.slice(2).flatMap(file => {
  const dashboard = JSON.parse(readFileSync(file, 'utf8'));
  return [[file, 'Dashboard', dashboard], ...dashboard.panels.filter(panel => panel.type !== 'row').flatMap(panel => {
    const {custom} = panel.fieldConfig.defaults;
    const place = `${file}, ${panel.title}`;
    return [[place, panelType(panel, 'Options'), panel.options], ...(custom ? [[place, panelType(panel, 'FieldConfig'), custom]] : [])];
  })];
});

const name = fileURLToPath(new URL('dashboards.ts', import.meta.url));
const source = claims.map(([, type, value], i) => `export const c${i}: AsJson<${type}> = ${JSON.stringify(value)};`).join('\n') + PRELUDE;
const options = {
  strict: true, noEmit: true, skipLibCheck: true, types: [], lib: ['lib.es2020.d.ts'],
  module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler,
};
const host = ts.createCompilerHost(options);
const readFile = host.readFile;
host.readFile = file => (file === name ? source : readFile(file));

const faults = ts.getPreEmitDiagnostics(ts.createProgram([name], options, host));
for (const fault of faults) {
  const line = fault.file?.getLineAndCharacterOfPosition(fault.start).line;
  console.log(`${claims[line]?.[0] ?? 'schema'}: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`);
}
console.log(`${claims.length} objects checked, ${faults.length} faults`);
process.exitCode = faults.length > 0 ? 1 : 0;
