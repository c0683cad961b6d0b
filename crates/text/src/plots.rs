//! Pictures of a reduction, as SVG. Their text is made of numbers and fixed words alone.

const HEIGHT: f64 = 380.0;
const PROFILE_WIDTH: f64 = 640.0;
/// The room for the labels at the left and below, and at the other sides.
const LABELS: f64 = 62.0;
const MARGIN: f64 = 30.0;
const BEFORE: &str = "#d0711a";
const AFTER: &str = "#1f5fbf";
/// More lattice points than this along one direction are not drawn.
const MOST_STEPS: f64 = 40.0;

/// A point of the plane.
pub type Point = [f64; 2];

fn document(width: f64, body: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" viewBox="0 0 {width} {HEIGHT}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#fff"/>
{body}</svg>
"##
    )
}

fn line([x1, y1]: Point, [x2, y2]: Point, colour: &str, width: f64) -> String {
    format!(
        "<line x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n"
    )
}

fn dot([x, y]: Point, radius: f64, colour: &str) -> String {
    format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>\n")
}

fn words([x, y]: Point, anchor: &str, colour: &str, text: impl std::fmt::Display) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{text}</text>\n"
    )
}

/// Round numbers between `low` and `high`, at least `least_step` apart, and their decimal places.
fn ticks(low: f64, high: f64, least_step: f64) -> (Vec<f64>, usize) {
    let rough = ((high - low) / 7.0).max(least_step);
    let unit = 10f64.powf(rough.log10().floor());
    let step =
        unit * [1.0, 2.0, 5.0].into_iter().find(|&factor| factor * unit >= rough).unwrap_or(10.0);
    let values =
        ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|k| k as f64 * step);
    (values.collect(), (-step.log10()).ceil().max(0.0) as usize)
}

fn profiles(before: Option<&[f64]>, after: &[f64]) -> String {
    let finite =
        |levels: &[f64]| Vec::from_iter(levels.iter().copied().filter(|level| level.is_finite()));
    let curves = [(finite(before.unwrap_or_default()), BEFORE), (finite(after), AFTER)];
    let all = || curves.iter().flat_map(|(levels, _)| levels.iter().copied());
    let (low, high) =
        (all().reduce(f64::min).unwrap_or(0.0), all().reduce(f64::max).unwrap_or(0.0));
    let (padding, count) = (
        ((high - low) / 20.0).max(0.1),
        curves.iter().map(|curve| curve.0.len()).max().unwrap_or(0).max(1) as f64,
    );
    let (low, high, bottom, right) =
        (low - padding, high + padding, HEIGHT - LABELS + 16.0, PROFILE_WIDTH - MARGIN);
    let place = |i: f64, level: f64| {
        [
            LABELS + (i - 0.5) / count * (right - LABELS),
            bottom - (level - low) / (high - low) * (bottom - MARGIN),
        ]
    };
    let (mut body, (levels, places)) = (String::new(), ticks(low, high, 0.01));
    for level in levels {
        let y = place(0.0, level)[1];
        body += &(line([LABELS, y], [right, y], "#e4e4e4", 1.0)
            + &words([LABELS - 6.0, y + 4.0], "end", "#333", format_args!("{level:.places$}")));
    }
    for i in ticks(1.0, count, 1.0).0 {
        body += &words([place(i, 0.0)[0], bottom + 16.0], "middle", "#333", i);
    }
    body += &line([LABELS, bottom], [right, bottom], "#333", 1.0);
    body += &words([(LABELS + right) / 2.0, HEIGHT - 10.0], "middle", "#333", "i");
    body += &words([8.0, 18.0], "start", "#333", "log₂ of the i-th Gram-Schmidt norm");
    for (levels, colour) in &curves {
        let points =
            Vec::from_iter(levels.iter().zip(1..).map(|(&level, i)| place(f64::from(i), level)));
        let path = String::from_iter(points.iter().map(|[x, y]| format!("{x:.1},{y:.1} ")));
        body += &format!(
            "<polyline points=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\"/>\n"
        );
        body.extend(points.iter().filter(|_| count <= 60.0).map(|&point| dot(point, 3.0, colour)));
    }
    if before.is_some() {
        body += &(words([right - 44.0, 18.0], "end", BEFORE, "before")
            + &words([right, 18.0], "end", AFTER, "after"));
    }
    body
}

/// The profile of a basis, and the one before it was reduced. Levels that are not finite, those of
/// dependent vectors, are left out.
pub fn profile_plot(before: Option<&[f64]>, after: &[f64]) -> String {
    document(PROFILE_WIDTH, &profiles(before, after))
}

/// As [`profile_plot`], beside a lattice of rank 2 with its `given` vectors and its `reduced` basis.
/// Given vectors that are far longer run out of the picture.
pub fn plane_plot(
    before: Option<&[f64]>,
    after: &[f64],
    given: &[Point],
    reduced: [Point; 2],
) -> String {
    let (size, longer) = (|[x, y]: &Point| x.hypot(*y), reduced[1][0].hypot(reduced[1][1]));
    let reach =
        (1.15 * given.iter().map(size).fold(0.0, f64::max)).clamp(2.5 * longer, 12.0 * longer);
    let half = HEIGHT / 2.0 - 10.0;
    let place = |[x, y]: Point| [half + x / reach * half, half - y / reach * half];
    let mut body = format!(
        "<svg x=\"{PROFILE_WIDTH}\" y=\"10\" width=\"{0}\" height=\"{0}\">\n<rect width=\"100%\" height=\"100%\" fill=\"#f7f7f7\"/>\n",
        2.0 * half
    );
    let [across, along] = reduced.map(|vector| (2.0 * reach / size(&vector)).ceil());
    for j in -along as i64..=along as i64 {
        let point = |i: f64| [0, 1].map(|k| i * reduced[0][k] + j as f64 * reduced[1][k]);
        if across > 2.0 * MOST_STEPS {
            body += &line(place(point(-across)), place(point(across)), "#999", 1.0);
            continue;
        }
        let points = (-across as i64..=across as i64).map(|i| point(i as f64));
        body.extend(
            points
                .filter(|point| point.iter().all(|x| x.abs() < reach))
                .map(|point| dot(place(point), 1.6, "#777")),
        );
    }
    for (vectors, colour) in [(given, BEFORE), (&reduced[..], AFTER)] {
        for vector in vectors {
            let tip = place(vector.map(|x| x * (2.0 * reach / size(vector)).min(1.0)));
            body += &(line(place([0.0; 2]), tip, colour, 2.0) + &dot(tip, 3.5, colour));
        }
    }
    document(PROFILE_WIDTH + HEIGHT, &(profiles(before, after) + &body + "</svg>\n"))
}
