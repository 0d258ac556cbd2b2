//! The headline figures as an SVG picture: a panel for each, with a bar for each terminal.

use crate::results::{PTY_LIMIT, Results, Row, rounded};

const PANELS_ACROSS: usize = 3;
const PANEL_WIDTH: usize = 290;
const MARGIN: usize = 16;
const TITLE_HEIGHT: usize = 38;
const BAR_PITCH: usize = 18;
const LABEL_WIDTH: usize = 66;
const LONGEST_BAR: f64 = 165.0;

fn is_headline(row: &Row) -> bool {
    row.median(PTY_LIMIT).is_some() && row.figure == "MB/s" && row.part != "4k-truecolour"
        || matches!(
            row.part,
            "start-up" | "latency" | "memory" | "ROW_t" | "resize"
        ) && !row.figure.ends_with("/s")
}

pub fn draw(results: &Results) -> String {
    let rows: Vec<_> = results.rows.iter().filter(|row| is_headline(row)).collect();
    let mut panels = String::new();
    let mut y = 0;
    for line in rows.chunks(PANELS_ACROSS) {
        let mut most_bars = 0;
        for (index, row) in line.iter().enumerate() {
            let bars: Vec<_> = results
                .columns
                .iter()
                .filter_map(|&name| Some((name, row.median(name)?)))
                .collect();
            let (x, panel) = (
                MARGIN + index * PANEL_WIDTH,
                panel(row, &bars, results.columns[0]),
            );
            panels += &format!("<g transform=\"translate({x} {y})\">\n{panel}</g>\n");
            most_bars = most_bars.max(bars.len());
        }
        y += TITLE_HEIGHT + most_bars * BAR_PITCH;
    }
    let (width, height) = (MARGIN + PANELS_ACROSS * PANEL_WIDTH, y + MARGIN);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" font-size="12" fill="#24292f">
<rect width="{width}" height="{height}" rx="6" fill="#ffffff"/>
{panels}</svg>
"##
    )
}

fn panel(row: &Row, bars: &[(&str, f64)], ours: &str) -> String {
    let better = if row.figure.ends_with("/s") {
        "more"
    } else {
        "less"
    };
    let title = format!(
        r#"<tspan font-weight="bold">{}</tspan> {} ({better} is better)"#,
        row.part, row.figure
    );
    let largest = bars
        .iter()
        .map(|&(_, value)| value)
        .fold(f64::MIN_POSITIVE, f64::max);
    let bars = bars.iter().enumerate().map(|(index, &(name, value))| {
        let colour = match name {
            PTY_LIMIT => "#dde1e6",
            name if name == ours => "#e8702a",
            _ => "#8c959f",
        };
        let (top, length) = (TITLE_HEIGHT + index * BAR_PITCH, (value / largest * LONGEST_BAR).ceil() as usize);
        let (baseline, end, value) = (top + 11, LABEL_WIDTH + length + 5, rounded(value));
        format!(
            r#"<text y="{baseline}">{name}</text><rect x="{LABEL_WIDTH}" y="{top}" width="{length}" height="13" fill="{colour}"/><text x="{end}" y="{baseline}">{value}</text>
"#
        )
    });
    format!(
        "<text y=\"{}\">{title}</text>\n{}",
        TITLE_HEIGHT - 9,
        bars.collect::<String>()
    )
}
