// What the server sends, and what the page's modules share.

export type Point = { x: number; y: number };
export type Pair = [number, number];
export type Path = (string | number)[];
/** A value as it stands in the text. */
export type Typed = string | number | boolean | null | Typed[] | Table;
export type Table = { [key: string]: Typed | undefined };

export type Edit =
  | { op: "set" | "append"; path: Path; value: Typed }
  | { op: "remove"; path: Path }
  | { op: "delete"; noun: string; name: string }
  | { op: "rename"; noun: string; name: string; to: string };
/** Some edits, and the part that is selected after them. */
export type Change = { edits: Edit[]; selection?: string | null };

export type Fault = { message: string; hint?: string | null; place?: { line: number; column: number } | null };
export type Support = { holds: [boolean, boolean, boolean]; axis: Pair };
/** One entry of a table or a list. Its span is from one line and column to another. */
export type Entry = { path: Path; span: [Pair, Pair]; typed: Typed };
/** One force of one load. `over` is null on a node, and `way` is the direction of a positive size. */
export type Arrow = { load: number; key: string; on: string; over: Pair | null; sizes: Pair; way: Pair };

export type Draft = {
  force: string;
  length: string;
  drawable: boolean;
  nodes: (Point & { name: string; support: Support | null })[];
  members: { name: string; from: string; to: string; pinned: [boolean, boolean]; haunches: Pair }[];
  arrows: Arrow[];
  entries: Entry[];
};

/** What the library makes of a text. There is no draft of bad syntax. */
export type Reading = {
  text: string;
  draft: Draft | null;
  /** A picture in place of a draft that cannot be drawn on. */
  layout: string | null;
  /** The result, if it is quick to find. */
  pane: Pane | null;
  faults: Fault[];
  warnings: string[];
  combinations: string[];
};

/** A result, mostly as HTML in which the library has escaped the problem's words. */
export type Pane = {
  verdict: string;
  steps: string[];
  figures: string;
  details: string;
  hinges: Pair[];
  members: { name: string; band: string; working: string }[];
  advised: string[];
  warnings: string[];
};

export type Stored = { name: string | null; text: string | null; version: string | null };
export type News = { task: string; done: number | null };
export type Starter = { group: string; title: string; text: string; picture: string };
export type View = "mechanism" | "diagrams" | "deflection" | "history" | "checks" | "practice";
type Aspect = { name: View; second_order: boolean; hinges: string[] };

/** Each call's arguments and its answer. */
export type Calls = {
  starters: [object, Starter[]];
  profiles: [object, { profiles: string[]; families: string[] }];
  read: [{ seen: string | null }, Stored];
  save: [{ text: string; seen: string | null; name: string | null }, Stored];
  draft: [{ text: string; edits: Edit[]; aspect: Aspect; combination: string | null }, Reading];
  analyse: [{ text: string; aspect: Aspect; combination: string | null }, Pane];
  design: [{ text: string }, { pane: Pane; text: string | null; resized: string[] }];
  report: [{ text: string; reader: string }, string];
  follow: [{ run: string; signal: "stop" | "cancel" | null }, News];
};

export type Node = Draft["nodes"][number] & { members: Member[] };
export type Member = Omit<Draft["members"][number], "from" | "to"> & { from: Node; to: Node };

/** A draft, indexed. A part is known by an id such as `nodes/A` or `loads/0`. */
export type Scene = {
  draft: Draft;
  nodes: Map<string, Node>;
  members: Map<string, Member>;
  entries: Map<string, Entry>;
  cases: string[];
};

/** Where the mouse or the keyboard's cursor is, in pixels, and whether it snaps finely. */
export type Spot = Point & { isFine: boolean };
export type Drag = { move?: (spot: Spot) => void; end?: (spot: Spot, hasMoved: boolean) => void };
export type Tool = {
  name: string;
  key: string;
  /** A path in a square of 20. */
  icon: string;
  hint: string;
  /** Where a press would act, in pixels. */
  aim: (spot: Spot) => Point | null;
  /** If it gives no drag, the paper is panned. */
  press: (spot: Spot) => Drag | void;
};

export type State = {
  text: string;
  reading: Reading | null;
  /** Of the last text that had a draft. */
  scene: Scene;
  selection: string | null;
  tool: string;
  /** The only load case that is drawn. */
  loadCase: string | null;
  cursor: Spot | null;
  /** Where the member that is being drawn starts. */
  anchor: Point | null;
  /** A node that is being dragged, which is drawn ahead of the text. */
  held: (Point & { name: string }) | null;
  isDragging: boolean;
  /** The pixel of the origin, and the pixels in a unit of length. */
  camera: Point & { scale: number };
  view: View;
  combination: string | null;
  isSecondOrder: boolean;
  /** The student's hinges, as `bounds` takes them. */
  guess: string[];
  pane: Pane | null;
  /** Whether the pane is that of the text, soon will be, or cannot be. */
  status: "fresh" | "working" | "stale";
  /** Why a sound problem has no result. */
  failure: Fault[];
  isStopped: boolean;
};
