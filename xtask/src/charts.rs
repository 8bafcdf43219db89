//! `cargo xtask charts`: work, memory and the worst call against n, for `docs/paper.md`.

use anyhow::{Context, Result};
use plotters::prelude::*;

use crate::bench::latency::Calls;
use crate::shell::{root, shell, text_of};

const EXPONENTS: std::ops::RangeInclusive<u32> = 6..=14;
const INTEGERS: u64 = 20_000_000;
const CALLS: usize = 2_000_000;

/// The engines with no pause come first. The last is there to show what they avoid.
const ENGINES: [(&str, &str, RGBColor); 4] = [
    ("rolling", "RollingSieve", RGBColor(230, 130, 20)),
    ("incremental-atkin", "Incremental over Atkin", RGBColor(44, 160, 44)),
    ("incremental-eratosthenes", "Incremental over Eratosthenes", RGBColor(31, 119, 180)),
    ("primes", "primes()", RGBColor(120, 120, 120)),
];

/// An engine's counted work for each integer, and the bytes that it holds.
pub(crate) fn counted(engine: &str, start: u64) -> Result<(f64, f64)> {
    let printed = text_of(&mut shell(&format!("counted {engine} {start} {INTEGERS}")))?;
    let (work, bytes) = printed.split_once(' ').context("expected two numbers")?;
    Ok((work.parse()?, bytes.parse()?))
}

pub(crate) fn run() -> Result<()> {
    crate::bench::build_programs()?;
    let over_heights = |engines: usize, measure: &dyn Fn(&str, u64) -> Result<f64>| -> Result<Vec<Vec<f64>>> {
        ENGINES[..engines]
            .iter()
            .map(|(engine, ..)| EXPONENTS.map(|exponent| measure(engine, 10_u64.pow(exponent))).collect())
            .collect()
    };
    draw("work", "Counted work for each integer", 0.1..1.0, over_heights(3, &|engine, n| Ok(counted(engine, n)?.0))?)?;
    draw("memory", "Megabytes allocated", 0.1..1e4, over_heights(3, &|engine, n| Ok(counted(engine, n)?.1 / 1e6))?)?;
    let worst = |engine: &str, n| Ok(Calls::measure(engine, n, CALLS)?.quantile(1.0) * 1e6);
    draw("latency", "Worst call in microseconds", 0.1..1e6, over_heights(4, &worst)?)
}

fn draw(name: &str, title: &str, y_range: std::ops::Range<f64>, series: Vec<Vec<f64>>) -> Result<()> {
    let path = root().join(format!("docs/charts/{name}.svg"));
    let area = SVGBackend::new(&path, (720, 360)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut builder = ChartBuilder::on(&area);
    builder.caption(title, ("sans-serif", 20)).margin(16).x_label_area_size(40).y_label_area_size(64);
    let mut chart = builder.build_cartesian_2d(*EXPONENTS.start()..*EXPONENTS.end(), y_range.log_scale())?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("n").label_style(("sans-serif", 15)).light_line_style(TRANSPARENT).y_labels(7);
    mesh.x_label_formatter(&|exponent| format!("1e{exponent}"))
        .y_label_formatter(&|value| format!("{}", *value as f32))
        .draw()?;
    for ((_, label, colour), values) in ENGINES.into_iter().zip(series) {
        println!("{name} of {label}: {values:.2?}");
        let line = chart.draw_series(LineSeries::new(EXPONENTS.zip(values), colour.stroke_width(2)))?;
        line.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2)));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE.mix(0.9))
        .draw()?;
    Ok(area.present()?)
}
