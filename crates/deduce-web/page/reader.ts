// Reads and checks the game as it is typed, and shows what is wrong with it.

import { $, button, facts, fill, make } from "./dom";
import type { Editor } from "./editor";
import { Engine, Failure } from "./engine";
import { type Changes, mended, showFields, tableParameters } from "./fields";
import { type Game, command, contents, fileName, isRules } from "./game";
import { showGrid } from "./grid";
import { failed, notice, refusalOf } from "./notices";
import type { Checked, Message, Pairs, Parameter } from "./protocol";

/** A check that takes longer is given up, to spare the battery. The search makes its own. */
const PATIENCE = 15_000;

export class Reader {
  readonly #engine = new Engine();
  #timer = 0;

  constructor(
    readonly editor: Editor,
    readonly changes: Changes & { settle(settings: Pairs): void },
  ) {}

  /** Ends the reading of a game that has changed, and reads this one after a while. */
  read(game: Game, delay: number): void {
    if (this.#engine.isBusy) this.#engine.abort();
    clearTimeout(this.#timer);
    $("messages").ariaBusy = "true";
    this.#timer = setTimeout(() => void this.#read(game), delay);
  }

  async #read(game: Game): Promise<void> {
    fill("checked", "Reading…");
    try {
      const declared = isRules(game) ? await this.#parameters(game) : tableParameters(game.settings);
      // A setting that has lost its field could not be taken back.
      const kept = game.settings.filter(([name]) => declared?.some((one) => one.name === name) ?? true);
      if (kept.length < game.settings.length) return this.changes.settle(kept);
      if (declared && isRules(game)) showFields(declared, game, this.changes);
      const { grid, warnings, strategy } = await this.#engine.load(game);
      this.#show(game, grid !== null, null, warnings);
      showGrid(grid);
      $("usual-strategy").textContent = strategy === "optimal-worst" ? "Default: best worst case" : "Default: best average";
      fill("checked", "Checking…");
      this.#timer = setTimeout(() => {
        this.#engine.abort();
        fill("checked", "The rules were read. Their check would take long, and was left out.");
        $("messages").ariaBusy = "false";
      }, PATIENCE);
      this.#showCheck(await this.#engine.ask<Checked>({ do: "check" }));
    } catch (error) {
      const refusal = refusalOf(error);
      if (!refusal) return;
      const mayBeTable = !isRules(game) && refusal.kind !== "needs-program";
      this.#show(game, mayBeTable, refusal, refusal.warnings ?? []);
      showGrid(refusal.grid);
      fill("checked");
    }
    clearTimeout(this.#timer);
    $("messages").ariaBusy = "false";
  }

  /** Rules that do not parse have none, and keep the fields that they had. */
  #parameters(game: Game): Promise<Parameter[] | null> {
    return this.#engine.ask<Parameter[]>({ do: "parameters", name: fileName(game) }, contents(game)).catch((error: unknown) => {
      if (error instanceof Failure && error.refusal.kind === "bad-input") return null;
      throw error;
    });
  }

  #show(game: Game, isTable: boolean, error: (Message & { kind: string }) | null, warnings: Message[]): void {
    if (!isRules(game)) showFields(isTable ? tableParameters(game.settings) : [], game, this.changes);
    // The place of a message may be in a list that the rules read.
    const isOwn = (message: Message) => message.file === fileName(game) && game.text !== null;
    this.editor.mark(error && isOwn(error) ? [error] : [], warnings.filter(isOwn));
    const actions = (message: Message) => {
      const { span, line, remedy = [] } = message;
      const label = `Set ${remedy.map(([name, value]) => `${name} = ${value}`).join(", ")}`;
      const apply = () => {
        this.changes.settle(mended(game.settings, remedy));
        $("messages").focus({ preventScroll: true });
      };
      const where = span && (isOwn(message) ? button(`Go to line ${line}`, () => this.editor.select(span)) : `${message.file}, line ${line}`);
      return (where || remedy.length > 0) && make("div", { className: "row" }, remedy.length > 0 && button(label, apply, "remedy"), where);
    };
    // The button takes the place of the flags with which a hint ends.
    const brief = <Kind extends Message>(message: Kind): Kind =>
      message.remedy?.length ? { ...message, hint: message.hint?.replace(/, add -D .*$/s, ":") } : message;
    fill(
      "notices",
      error && failed(brief(error), game, command("check", game, []), actions(error)),
      ...warnings.map((warning) => notice("warning", brief(warning), actions(warning))),
    );
  }

  #showCheck(checked: Checked): void {
    const fact = new Map(checked.facts);
    const count = (label: string) => {
      const text = fact.get(label) ?? "";
      return `${label}: ${/^\d+$/.test(text) ? BigInt(text).toLocaleString("en") : text}`;
    };
    if (checked.isSound) {
      const verdicts = ["Well-formed", "Solvable"].map((label) => `${label}: ${fact.get(label)}`);
      return fill("checked", [count("Codes"), count("Experiments"), ...verdicts].join(" · "));
    }
    const isIllFormed = fact.get("Well-formed") === "no";
    const message = isIllFormed ? "the rules are ill-formed" : "as it stands, the game is unsolvable";
    const witness = facts(checked.facts.filter(([label]) => label === "Witness"));
    fill("checked", notice(checked.note ? "warning" : "error", { message, hint: checked.note }, witness));
  }
}
