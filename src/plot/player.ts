// The report's map player. This function is copied into the page as text, so it may use nothing outside itself.

export interface AnimatedVariable {
  readonly name: string;
  /** Empty for a field at the surface. */
  readonly levelNames: readonly string[];
  readonly firstLevel: number;
  /** By level: the band edges as labels, their colours, and the frames. */
  readonly levels: readonly {
    readonly units: string;
    readonly labels: readonly string[];
    /** Where each edge lies between the first and the last, from 1 to 255; a byte of 0 is a missing value. */
    readonly edges: readonly number[];
    readonly colours: readonly (readonly number[])[];
    /** Base64 of bytes on that scale, [frame][row from the north][column from the west]. */
    readonly frames: string;
  }[];
}

export interface Animation {
  readonly days: readonly string[];
  readonly columns: number;
  readonly rows: number;
  /** Then the first column is on the western edge, and else in the middle of its cell. */
  readonly isPeriodic: boolean;
  readonly variables: readonly AnimatedVariable[];
}

export function play({ days, columns, rows, isPeriodic, variables }: Animation): void {
  const find = <T>(id: string): T => document.getElementById(id) as T;
  const [variable, level] = ["variable", "level"].map(find<HTMLSelectElement>);
  const [slider, button] = ["time", "play"].map(find<HTMLInputElement>);
  const canvas = find<HTMLCanvasElement>("map");
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const image = context.createImageData(canvas.width, canvas.height);
  let shown = variables[0].levels[0];
  let bytes = "";

  function draw(): void {
    const start = Number(slider.value) * rows * columns;
    const at = (row: number, column: number): number => bytes.charCodeAt(start + row * columns + (column % columns));
    for (let y = 0, pixel = 0; y < canvas.height; y++) {
      const down = Math.min(rows - 1.001, Math.max(0, ((y + 0.5) * rows) / canvas.height - 0.5));
      const row = Math.floor(down);
      for (let x = 0; x < canvas.width; x++, pixel += 4) {
        const place = ((x + 0.5) * columns) / canvas.width;
        const across = isPeriodic ? place : Math.min(columns - 1.001, Math.max(0, place - 0.5));
        const [column, nearest] = [Math.floor(across), at(Math.round(down), Math.round(across))];
        // The nearest cell stands in for its missing neighbours, so that a coast is sharp.
        const wet = (j: number, i: number): number => at(j, i) || nearest;
        const along = (j: number): number => wet(j, column) + (across - column) * (wet(j, column + 1) - wet(j, column));
        const value = along(row) + (down - row) * (along(row + 1) - along(row));
        let band = 0;
        while (band < shown.colours.length - 1 && value >= shown.edges[band + 1]) band++;
        image.data.set(nearest ? shown.colours[band] : [190, 190, 190, 255], pixel);
      }
    }
    context.putImageData(image, 0, 0);
    find<HTMLElement>("day").textContent = days[Number(slider.value)];
  }

  function chooseLevel(): void {
    shown = variables[variable.selectedIndex].levels[Math.max(0, level.selectedIndex)];
    bytes = atob(shown.frames);
    const cells = shown.colours.map((colour, band) => {
      const cell = document.createElement("span");
      cell.style.cssText = `flex:${shown.edges[band + 1] - shown.edges[band]};border-top-color:rgb(${colour.slice(0, 3)})`;
      cell.dataset.edge = shown.labels[band];
      return cell;
    });
    find<HTMLElement>("bar").replaceChildren(...cells);
    find<HTMLElement>("units").textContent = shown.units;
    draw();
  }

  function chooseVariable(): void {
    const { levelNames, firstLevel } = variables[variable.selectedIndex];
    const before = level.value;
    level.replaceChildren(...(levelNames.length > 0 ? levelNames : ["single"]).map((name) => new Option(name)));
    level.selectedIndex = levelNames.includes(before) ? levelNames.indexOf(before) : firstLevel;
    level.disabled = level.length < 2;
    chooseLevel();
  }

  let timer: number | undefined;
  button.onclick = () => {
    window.clearInterval(timer);
    const advance = (): void => {
      slider.value = String((Number(slider.value) + 1) % days.length);
      draw();
    };
    timer = timer === undefined ? window.setInterval(advance, 150) : undefined;
    button.textContent = timer === undefined ? "Play" : "Pause";
  };
  variable.replaceChildren(...variables.map(({ name }) => new Option(name)));
  slider.max = String(days.length - 1);
  slider.value = slider.max;
  variable.onchange = chooseVariable;
  level.onchange = chooseLevel;
  slider.oninput = draw;
  chooseVariable();
}
