// The parameters of a game, as fields.

import { $, type Child, button, make } from "./dom";
import type { Game } from "./game";
import type { Pairs, Parameter } from "./protocol";

/** The parameters of any table, each with what it is for. */
const OF_TABLE = new Map([
  ["name", "column of names"],
  ["weight", "column of likelihoods"],
  ["ignore", "columns, with commas"],
  ["any", "words for unknown"],
  ["either", "mark, as in a/b"],
  ["open", "columns for those two"],
  ["thresholds", "columns of measures"],
  ["cost", "as in smell:2,taste:5"],
  ["needs", "row of preparations"],
  ["scored", "least share known, as 90%"],
  ["sheet", "of a workbook"],
]);

const TABLE_PARAMETERS: Parameter[] = [
  ...[...OF_TABLE].map(([name, about]) => ({ name, default: about, isFile: false, choices: [] })),
  { name: "header", default: "true", isFile: false, choices: ["true", "false", "2", "3"] },
  { name: "items", default: "rows", isFile: false, choices: ["rows", "columns"] },
  { name: "layout", default: "wide", isFile: false, choices: ["wide", "lists", "long"] },
  { name: "couplets", default: "false", isFile: false, choices: ["false", "true"] },
  { name: "merged", default: "all", isFile: false, choices: ["all", "first"] },
];

/** Those, and a field for each `any.COLUMN` and `either.COLUMN` that is set. */
export function tableParameters(settings: Pairs): Parameter[] {
  const names = settings.map(([name]) => name).filter((name) => /^(any|either)\./.test(name));
  return [...TABLE_PARAMETERS, ...names.map((name) => ({ name, default: "", isFile: false, choices: [] }))];
}

/** What parts the values of the parameters that add up. */
const BETWEEN = new Map([["ignore", ","], ["any", ","], ["open", ","], ["thresholds", ","], ["cost", ","], ["either", " "]]);

/** The settings, with those of a remedy added. */
export function mended(settings: Pairs, remedy: Pairs): Pairs {
  const all = new Map(settings);
  for (const [name, value] of remedy) {
    const [old, between] = [all.get(name), BETWEEN.get(name.replace(/\..*/s, ""))];
    all.set(name, old && between ? old + between + value : value);
  }
  return [...all];
}

export interface Changes {
  set(name: string, value: string): void;
  attach(name: string, file: File): void;
}

let shown = "";

/** The fields are made anew only if the parameters differ, so that typing in one is not disturbed. */
export function showFields(parameters: Parameter[], game: Game, changes: Changes): void {
  const declared = JSON.stringify(parameters);
  const box = $<HTMLDetailsElement>("parameters");
  if (shown !== declared) {
    $("fields").replaceChildren(...parameters.slice(0, 200).map((one) => field(one, changes)));
    const isTable = parameters[0] === TABLE_PARAMETERS[0];
    // Most tables need none.
    Object.assign(box, { hidden: parameters.length === 0, open: !isTable });
    box.classList.toggle("wide", isTable);
  }
  shown = declared;
  box.open ||= game.settings.length > 0;
  const settings = new Map(game.settings);
  for (const control of $("fields").querySelectorAll<HTMLInputElement>("[name]")) {
    const value = settings.get(control.name);
    if (control instanceof HTMLButtonElement) control.textContent = value ?? "Choose a file…";
    else if (control instanceof HTMLSelectElement) control.value = value ?? control.dataset.default ?? "";
    else if (control !== document.activeElement) control.value = value ?? control.dataset.default ?? "";
  }
}

function field(parameter: Parameter, changes: Changes): HTMLElement {
  const { name, choices } = parameter;
  const labelled = (...controls: Child[]) => make("label", {}, make("span", {}, name), ...controls);
  if (parameter.isFile) {
    const picker = make("input", { type: "file", hidden: true });
    picker.onchange = () => {
      if (picker.files?.[0]) changes.attach(name, picker.files[0]);
      picker.value = "";
    };
    return labelled(Object.assign(button(null, () => picker.click()), { name }), picker);
  }
  const usual = parameter.default ?? "";
  const control = choices.length
    ? make("select", { name }, ...choices.map((choice) => make("option", { value: choice }, choice)))
    : make("input", { name, placeholder: usual, autocomplete: "off", autocapitalize: "off", spellcheck: false });
  const isNumber = /^-?\d+(\.\d+)?$/.test(usual);
  if (control instanceof HTMLInputElement && isNumber) Object.assign(control, { type: "number", step: usual.includes(".") ? "any" : "1" });
  if (isNumber || choices.length) control.dataset.default = usual;
  control.oninput = () => changes.set(name, control.value === control.dataset.default ? "" : control.value);
  return labelled(control);
}
