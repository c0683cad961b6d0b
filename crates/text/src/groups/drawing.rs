//! Hasse diagrams as SVG, TikZ and DOT. Their text is made of numbers alone, so none needs escaping.

use std::fmt::Write;

use reseau_groups::{Subgroup, SubgroupLattice};
use reseau_rings::{Error, Integer, IntegerExt, Result};

use super::layout;

const MOST_NODES: usize = 3000;
const MOST_EDGES: usize = 30_000;
/// Up to this many nodes show their generators as well as their type.
const DETAILED_NODES: usize = 200;
/// In pixels: the width of a digit, the height of a line, and the room around a label.
const DIGIT: f64 = 6.4;
const LINE: f64 = 13.0;
const PADDING: f64 = 5.0;
const GAP: f64 = 8.0;
/// Light fills, one for each order within a level.
const FILLS: [&str; 6] = ["#e3efff", "#ffeedd", "#e2f6e4", "#f6e6fa", "#fff8d2", "#dff6f6"];

/// A language that a diagram is drawn in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Picture {
    /// A picture that any browser shows.
    Svg,
    /// A `tikzpicture` for LaTeX.
    Tikz,
    /// A graph for Graphviz to lay out.
    Dot,
}

/// Refuses a diagram of this size if it is too large to lay out.
///
/// # Errors
/// [`Error::Limit`] past 3,000 subgroups or 30,000 edges, unless Graphviz is to do the work.
pub fn allow_drawing(picture: Picture, nodes: &Integer, edges: &Integer) -> Result<()> {
    if picture != Picture::Dot && (*nodes > MOST_NODES.into() || *edges > MOST_EDGES.into()) {
        return Err(Error::Limit(format!(
            "the diagram has {} subgroups and {} edges, past the limit of {MOST_NODES} and {MOST_EDGES} for a drawing",
            nodes.brief(),
            edges.brief()
        )));
    }
    Ok(())
}

/// The Hasse diagram, with the trivial group at the bottom and a level for each number of prime
/// factors of the order.
///
/// # Errors
/// [`Error::Limit`] past 3,000 subgroups or 30,000 edges, except for [`Picture::Dot`].
pub fn draw(lattice: &SubgroupLattice, picture: Picture) -> Result<String> {
    allow_drawing(picture, &lattice.subgroups.len().into(), &lattice.edges.len().into())?;
    let mut text = String::new();
    let written = match picture {
        Picture::Dot => dot(lattice, &mut text),
        Picture::Svg => Drawing::new(lattice).svg(&mut text),
        Picture::Tikz => Drawing::new(lattice).tikz(&mut text),
    };
    written.expect("a string takes any text");
    Ok(text)
}

/// A group's type, such as `Z/2 x Z/4`, from its invariants.
pub fn label(invariants: &[impl std::fmt::Display], times: &str) -> String {
    let factors: Vec<String> = invariants.iter().map(|n| format!("Z/{n}")).collect();
    if factors.is_empty() { "0".into() } else { factors.join(times) }
}

fn generators(subgroup: &Subgroup) -> impl Iterator<Item = String> {
    subgroup
        .generators
        .rows()
        .map(|row| format!("({})", Vec::from_iter(row.iter().map(Integer::to_string)).join(",")))
}

/// The type, and under it the generators.
fn lines(subgroup: &Subgroup, is_detailed: bool) -> Vec<String> {
    [label(&subgroup.invariants, "×")]
        .into_iter()
        .chain(generators(subgroup).filter(|_| is_detailed))
        .collect()
}

fn dot(lattice: &SubgroupLattice, out: &mut String) -> std::fmt::Result {
    writeln!(out, "graph subgroups {{\n  rankdir=BT;\n  node [shape=box, style=rounded];")?;
    for (index, subgroup) in lattice.subgroups.iter().enumerate() {
        writeln!(out, "  {index} [label=\"{}\"];", lines(subgroup, true).join("\\n"))?;
    }
    lattice.edges.iter().try_for_each(|(lower, upper)| writeln!(out, "  {lower} -- {upper};"))?;
    writeln!(out, "}}")
}

struct Node {
    lines: Vec<String>,
    fill: &'static str,
    /// Its centre and its size.
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

struct Drawing<'a> {
    lattice: &'a SubgroupLattice,
    nodes: Vec<Node>,
    width: f64,
    height: f64,
}

impl<'a> Drawing<'a> {
    fn new(lattice: &'a SubgroupLattice) -> Self {
        let node = |subgroup: &Subgroup| {
            let lines = lines(subgroup, lattice.subgroups.len() <= DETAILED_NODES);
            let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0).max(3);
            let (width, height) =
                (longest as f64 * DIGIT + 2.0 * PADDING, lines.len() as f64 * LINE + PADDING);
            Node { lines, fill: FILLS[0], x: 0.0, y: 0.0, width, height }
        };
        let (mut nodes, rows) =
            (Vec::from_iter(lattice.subgroups.iter().map(node)), layout::rows(lattice));
        let filled =
            |nodes: &[Node], row: &[usize]| row.iter().map(|&i| nodes[i].width).sum::<f64>();
        let roomy_gap = if rows.iter().all(|row| row.len() < 10) { 4.0 * GAP } else { GAP };
        let width = rows
            .iter()
            .map(|row| filled(&nodes, row) + roomy_gap * row.len() as f64)
            .fold(0.0, f64::max);
        let tallest = nodes.iter().map(|node| node.height).fold(0.0, f64::max);
        // Edges that lie nearly flat cannot be told apart.
        let step = (tallest + 4.0 * GAP).max(0.5 * width / rows.len() as f64);
        let widest = rows.iter().map(Vec::len).max().unwrap_or(1) as f64;
        for (depth, row) in rows.iter().rev().enumerate() {
            let span = (width * (row.len() as f64 / widest).sqrt())
                .max(filled(&nodes, row) + GAP * row.len() as f64);
            let (gap, mut left) =
                ((span - filled(&nodes, row)) / row.len() as f64, (width - span) / 2.0 + GAP);
            let mut orders: Vec<&Integer> =
                row.iter().map(|&i| &lattice.subgroups[i].order).collect();
            orders.sort();
            orders.dedup();
            for &i in row {
                let (node, kind) = (
                    &mut nodes[i],
                    orders.partition_point(|&order| *order < lattice.subgroups[i].order),
                );
                (node.x, node.y) =
                    (left + (gap + node.width) / 2.0, GAP + tallest / 2.0 + depth as f64 * step);
                (node.fill, left) = (FILLS[kind % FILLS.len()], left + gap + node.width);
            }
        }
        let height = 2.0 * GAP + tallest + rows.len().saturating_sub(1) as f64 * step;
        Self { lattice, nodes, width: width + 2.0 * GAP, height }
    }

    fn svg(&self, out: &mut String) -> std::fmt::Result {
        let Self { width, height, .. } = self;
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="sans-serif" font-size="10" text-anchor="middle">"#
        )?;
        writeln!(out, r##"<rect width="100%" height="100%" fill="#fff"/>"##)?;
        let opacity = (12.0 / (self.lattice.edges.len() as f64).sqrt()).min(1.0);
        writeln!(out, r##"<g stroke="#456" stroke-opacity="{opacity:.2}">"##)?;
        for (lower, upper) in
            self.lattice.edges.iter().map(|&(i, j)| (&self.nodes[i], &self.nodes[j]))
        {
            let (y1, y2) = (lower.y - lower.height / 2.0, upper.y + upper.height / 2.0);
            writeln!(
                out,
                r#"<line x1="{:.1}" y1="{y1:.1}" x2="{:.1}" y2="{y2:.1}"/>"#,
                lower.x, upper.x
            )?;
        }
        writeln!(out, "</g>")?;
        for (Node { lines, fill, x, y, width, height }, subgroup) in
            self.nodes.iter().zip(&self.lattice.subgroups)
        {
            let (left, top, spanned) = (
                x - width / 2.0,
                y - height / 2.0,
                Vec::from_iter(generators(subgroup)).join(", "),
            );
            write!(out, "<g><title>order {}: ⟨{spanned}⟩</title>", subgroup.order)?;
            write!(
                out,
                r##"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="5" fill="{fill}" stroke="#456"/>"##
            )?;
            for (index, line) in lines.iter().enumerate() {
                let weight = if index == 0 { r#" font-weight="bold""# } else { "" };
                write!(
                    out,
                    r#"<text x="{x:.1}" y="{:.1}"{weight}>{line}</text>"#,
                    top + (index + 1) as f64 * LINE - 0.5
                )?;
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }

    fn tikz(&self, out: &mut String) -> std::fmt::Result {
        // TeX knows no length over about 16,000 points.
        let unit = (15_000.0 / self.width.max(self.height)).min(1.0);
        writeln!(
            out,
            r"\begin{{tikzpicture}}[every node/.style={{draw, rounded corners, fill=white, align=center, inner sep=2pt, scale={unit:.3}, font=\scriptsize}}]"
        )?;
        for (index, Node { lines, x, y, .. }) in self.nodes.iter().enumerate() {
            let text = Vec::from_iter(lines.iter().map(|line| {
                format!("${}$", line.replace('×', r"{\times}").replace('Z', r"\mathbf{Z}"))
            }));
            writeln!(
                out,
                r"\node (h{index}) at ({:.1}pt, {:.1}pt) {{{}}};",
                x * unit,
                (self.height - y) * unit,
                text.join(r"\\")
            )?;
        }
        self.lattice.edges.iter().try_for_each(|(lower, upper)| {
            writeln!(out, r"\draw (h{lower}.north) -- (h{upper}.south);")
        })?;
        writeln!(out, r"\end{{tikzpicture}}")
    }
}
