import { ZonalSections, zonalMeans } from "../diagnostics/zonal.js";
import { cfLayout, describe, latitudeAxis, timeAxis } from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import { JOB_FILES } from "../job/job-files.js";
import { levelDimension, NetcdfOutput, nominalLevelAxis, type OutputContext, storedType } from "./output.js";

export function sectionsLayout({ settings, view }: OutputContext, sections: ZonalSections, timeMean: boolean): Layout {
  const variables = sections.statistics.map((statistic) => ({
    name: statistic.name,
    type: storedType(settings),
    dimensions: ["time", ...levelDimension(settings), "lat"],
    attributes: { ...describe(statistic), cell_methods: `longitude: mean${timeMean ? " time: mean" : ""}` },
  }));
  return cfLayout(
    settings.title,
    [timeAxis(timeMean), nominalLevelAxis(settings), latitudeAxis(view.sphere.grid)],
    variables,
  );
}

export class Zonal extends NetcdfOutput {
  private readonly sections: ZonalSections;

  constructor(context: OutputContext) {
    super(context, JOB_FILES.zonal, context.settings.output.zonal_every);
    this.sections = new ZonalSections(context.view, zonalMeans(context.view));
  }

  capture(): void {
    this.sections.capture();
  }

  protected layout(): Layout {
    return sectionsLayout(this.context, this.sections, false);
  }

  protected writeVariables(): void {
    const values = this.sections.gather();
    this.sections.statistics.forEach(({ name }, index) => {
      this.file?.write(name, this.sections.part(values, index));
    });
  }
}
