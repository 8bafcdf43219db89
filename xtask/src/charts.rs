//! `cargo xtask charts`: work, memory and the worst call against n, for `docs/paper.md`.

use std::ops::{Range, RangeInclusive};

use anyhow::Result;
use plotters::prelude::*;

use crate::measure::build_programs;
use crate::measure::calls::Calls;
use crate::measure::heap::counted;
use crate::shell::root;

const EXPONENTS: RangeInclusive<u32> = 6..=14;
const CALLS: usize = 2_000_000;

#[derive(Clone, Copy)]
struct Engine {
    name: &'static str,
    label: &'static str,
    colour: RGBColor,
}

const PAPER_ENGINES: [Engine; 3] = [
    Engine { name: "rolling", label: "RollingSieve", colour: RGBColor(230, 130, 20) },
    Engine { name: "incremental-atkin", label: "Incremental over Atkin", colour: RGBColor(44, 160, 44) },
    Engine { name: "incremental-eratosthenes", label: "Incremental over Eratosthenes", colour: RGBColor(31, 119, 180) },
];
const PLAIN_ITERATOR: Engine = Engine { name: "primes", label: "primes()", colour: RGBColor(120, 120, 120) };

/// An engine, and its value at each of [`EXPONENTS`].
type Line = (Engine, Vec<f64>);

pub(crate) fn run() -> Result<()> {
    build_programs()?;
    let mut work = Vec::new();
    let mut memory = Vec::new();
    for engine in PAPER_ENGINES {
        let counts = at_each_height(|start| counted(engine.name, start))?;
        work.push((engine, counts.iter().map(|count| count.work_per_integer).collect()));
        memory.push((engine, counts.iter().map(|count| count.held_megabytes).collect()));
    }
    draw("work", "Counted work for each integer", 0.1..1.0, work)?;
    draw("memory", "Megabytes allocated", 0.1..1e4, memory)?;

    let mut latency = Vec::new();
    for engine in PAPER_ENGINES.into_iter().chain([PLAIN_ITERATOR]) {
        let times = at_each_height(|start| Calls { engine: engine.name, start, count: CALLS, level: None }.measure())?;
        latency.push((engine, times.iter().map(|times| times.worst * 1e6).collect()));
    }
    draw("latency", "Worst call in microseconds", 0.1..1e6, latency)
}

fn at_each_height<T>(measure: impl Fn(u64) -> Result<T>) -> Result<Vec<T>> {
    EXPONENTS.map(|exponent| measure(10_u64.pow(exponent))).collect()
}

fn draw(name: &str, title: &str, y_range: Range<f64>, lines: Vec<Line>) -> Result<()> {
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
    for (engine, values) in lines {
        println!("{name} of {}: {values:.2?}", engine.label);
        let stroke = engine.colour.stroke_width(2);
        let line = chart.draw_series(LineSeries::new(EXPONENTS.zip(values), stroke))?;
        line.label(engine.label).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], stroke));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE.mix(0.9))
        .draw()?;
    Ok(area.present()?)
}
