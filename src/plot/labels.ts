const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function raised(power: string | number): string {
  return String(power)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
}

export function powerOfTen(power: number): string {
  return `10${raised(power)}`;
}

/** "m2 s-2" as "m² s⁻²", and "1e-3" as "10⁻³"; nothing for a pure number. */
export function prettyUnits(units: string): string {
  if (units === "1") return "";
  return units
    .replace("degC", "°C")
    .replace(/^1e(-?\d+)/, (_, power) => powerOfTen(Number(power)))
    .replace(/(?<=[A-Za-z])(?:\*\*|\^)?(-?\d+)/g, (_, power) => raised(power));
}

/** "Depth (m)", or the name alone for a pure number. */
export function withUnits(name: string, units: string): string {
  return prettyUnits(units) ? `${name} (${prettyUnits(units)})` : name;
}

export function numberLabel(value: number): string {
  return String(Number(value.toPrecision(12))).replace("-", "−");
}

/** Labels for the values, with a shared power of ten moved into the units where they would be long. */
export function scaledLabels(values: readonly number[], units: string): { labels: string[]; units: string } {
  const largest = Math.max(...values.map(Math.abs));
  const power = largest > 0 && (largest < 0.01 || largest >= 2e5) ? Math.floor(Math.log10(largest) + 1e-9) : 0;
  return {
    labels: values.map((value) => numberLabel(value / 10 ** power)),
    units: [power ? powerOfTen(power) : "", prettyUnits(units)].filter(Boolean).join(" "),
  };
}

/** To two digits, as "20 m s⁻¹" or "1.5 × 10⁷ m³ s⁻²". */
export function quantityLabel(value: number, units: string): string {
  const [digits, power] = value.toExponential(1).split("e").map(Number);
  const text = Math.abs(power) < 4 ? numberLabel(digits * 10 ** power) : `${digits} × ${powerOfTen(power)}`;
  return `${text} ${prettyUnits(units)}`;
}

export function latitudeLabel(degrees: number): string {
  return `${numberLabel(Math.abs(degrees))}°${degrees > 0 ? "N" : degrees < 0 ? "S" : ""}`;
}

export function longitudeLabel(degrees: number): string {
  const east = degrees - 360 * Math.round(degrees / 360);
  return `${numberLabel(Math.abs(east))}°${east === 0 || Math.abs(east) === 180 ? "" : east > 0 ? "E" : "W"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Of the parts that are there. */
export function commaList(...parts: readonly (string | false)[]): string {
  return parts.filter(Boolean).join(", ");
}
