//! The charts that are drawn from the results.

use anyhow::{Context, Result};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::page::distinct;
use super::results::Results;
use super::row::Row;
use crate::shell::root;

const BLUE: RGBColor = RGBColor(31, 119, 180);
const ORANGE: RGBColor = RGBColor(230, 130, 20);
const GREEN: RGBColor = RGBColor(44, 160, 44);
const PURPLE: RGBColor = RGBColor(148, 103, 189);
const RED: RGBColor = RGBColor(200, 60, 50);
const GREY: RGBColor = RGBColor(90, 90, 90);

const WIDTH: i32 = 760;

/// The work and the ratio of each row that was measured on one CPU against one version.
struct Section {
    caption: String,
    ratios: Vec<(String, f64)>,
}

pub(super) fn draw_all(results: &Results) -> Result<()> {
    draw_bars(sections(results, "counting")?)?;
    draw_sweep(sections(results, "sweep")?)
}

/// Leaves out the rows whose SIMD level is capped.
fn sections(results: &Results, group: &str) -> Result<Vec<Section>> {
    let caption = |row: &Row| format!("On {}, over {}", row.machine.cpu, row.against.label());
    let rows: Vec<&Row> = results.of_group(group).filter(|row| !row.work.ends_with("SIMD capped")).collect();
    let mut sections = Vec::new();
    for shared in distinct(rows.iter().map(|row| caption(row))) {
        let ratios =
            rows.iter().filter(|row| caption(row) == shared).map(|row| Ok((row.work.clone(), row.ratio.parse()?)));
        sections.push(Section { ratios: ratios.collect::<Result<_>>()?, caption: shared });
    }
    Ok(sections)
}

fn font(size: u32, side: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size)).pos(Pos::new(side, VPos::Center))
}

fn draw_bars(sections: Vec<Section>) -> Result<()> {
    const LEFT: i32 = 270;
    const TOP: i32 = 56;
    const LINE_HEIGHT: i32 = 24;
    const LONGEST_BAR: f64 = 420.0;

    let all_ratios = sections.iter().flat_map(|section| &section.ratios).map(|(_, ratio)| *ratio);
    let scale = LONGEST_BAR / all_ratios.fold(1.0, f64::max);
    let line_count: usize = sections.iter().map(|section| section.ratios.len() + 1).sum();
    let height = TOP + LINE_HEIGHT * line_count as i32 + 12;

    let path = root().join("docs/charts/primesieve.svg");
    let area = SVGBackend::new(&path, (WIDTH as u32, height as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    area.draw_text(
        "The command's time to count by sieve, as a share of primesieve's",
        &font(19, HPos::Center),
        (WIDTH / 2, 18),
    )?;
    let even = LEFT + scale as i32;
    area.draw_text("primesieve = 1", &font(15, HPos::Center), (even, TOP - 14))?;
    let mut y = TOP;
    for Section { caption, ratios } in sections {
        let section_top = y;
        for (work, ratio) in ratios {
            let right = LEFT + (scale * ratio) as i32;
            let middle = y + LINE_HEIGHT / 2;
            area.draw(&Rectangle::new([(LEFT, y + 3), (right, y + LINE_HEIGHT - 3)], BLUE.filled()))?;
            area.draw_text(&work, &font(16, HPos::Right), (LEFT - 8, middle))?;
            area.draw_text(&ratio.to_string(), &font(16, HPos::Left), (right + 6, middle))?;
            y += LINE_HEIGHT;
        }
        area.draw(&PathElement::new([(even, section_top), (even, y)], RED.stroke_width(2)))?;
        area.draw_text(&caption, &font(14, HPos::Center).color(&GREY), (WIDTH / 2, y + LINE_HEIGHT / 2))?;
        y += LINE_HEIGHT;
    }
    Ok(area.present()?)
}

/// A line for each start, over the widths.
fn draw_sweep(sections: Vec<Section>) -> Result<()> {
    const HEIGHT: i32 = 420;

    // A line must not join the figures of two CPUs or versions, so only the fullest section is drawn.
    let fullest = sections.into_iter().max_by_key(|section| section.ratios.len());
    let Section { caption, ratios } = fullest.context("no sweep is recorded")?;
    let highest = ratios.iter().map(|(_, ratio)| *ratio).fold(1.0, f64::max);

    let path = root().join("docs/charts/sweep.svg");
    let area = SVGBackend::new(&path, (WIDTH as u32, HEIGHT as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    area.draw_text(&caption, &font(14, HPos::Center).color(&GREY), (WIDTH / 2, HEIGHT - 14))?;
    let mut builder = ChartBuilder::on(&area);
    builder
        .caption("The library's time to count, as a share of primesieve's", ("sans-serif", 19))
        .margin(16)
        .margin_right(28)
        .margin_bottom(32);
    builder.x_label_area_size(44).y_label_area_size(48);
    let mut chart = builder.build_cartesian_2d(2..10, 0.0..highest * 1.1)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("integers counted").label_style(("sans-serif", 15)).light_line_style(TRANSPARENT).y_labels(7);
    mesh.x_label_formatter(&|exponent| format!("1e{exponent}")).draw()?;
    chart.draw_series(LineSeries::new([(2, 1.0), (10, 1.0)], RED.stroke_width(2)))?;

    for (start, colour) in [("1e9", BLUE), ("1e12", ORANGE), ("1e15", GREEN), ("1e18", PURPLE)] {
        let label = format!("from {start}");
        let mut points = Vec::new();
        for (work, ratio) in &ratios {
            if let Some(rest) = work.strip_suffix(&label) {
                let exponent = rest.strip_prefix("count 1e").with_context(|| format!("{work:?} has no width"))?;
                points.push((exponent.trim().parse::<i32>()?, *ratio));
            }
        }
        points.sort_by_key(|(exponent, _)| *exponent);
        let stroke = colour.stroke_width(2);
        let line = chart.draw_series(LineSeries::new(points, stroke))?;
        line.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], stroke));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::LowerRight).label_font(("sans-serif", 15));
    legend.background_style(WHITE.mix(0.9)).draw()?;
    Ok(area.present()?)
}
