//! Xlib's device-independent colours: `CIEXYZ:`, `CIExyY:`, `CIEuvY:`, `CIELab:`, `CIELuv:` and `TekHVC:`.
//!
//! They are shown as on the monitor that Xlib assumes: a picture tube with a white of 9300 K.

/// A colour in CIE 1931 XYZ. Its second number, the luminance, is 1 for white.
type Xyz = [f64; 3];

/// What the tube's red, green and blue give at their brightest.
const RED: Xyz = [0.38106, 0.20730, 0.02134];
const GREEN: Xyz = [0.32026, 0.68055, 0.14297];
const BLUE: Xyz = [0.24835, 0.11215, 1.24173];
const WHITE: Xyz = [0.94967, 1.0, 1.40604];

/// Xlib counts a*, b*, u* and v* in hundreds.
const HUNDRED: f64 = 100.0;
/// The direction in u'v' of TekHVC's hue 0, as seen from white, in degrees.
const HUE_ORIGIN: f64 = 5.105;
/// TekHVC's chroma, as a multiple of the lightness and of the distance from white in u'v'.
const CHROMA_SCALE: f64 = 7.507;
/// Further from white in u'v' than the tube reaches, but short of v' = 0, past which blue would turn yellow.
const FARTHEST: f64 = 0.4;

/// The intensities of red, green and blue, from 0 to 1, that show `numbers` in a `space`.
pub fn intensities(space: &str, numbers: [f64; 3]) -> Option<[f64; 3]> {
    let color = to_xyz(space, numbers)?;
    let [_, luminance, _] = color;
    if !(0.0..=1.0).contains(&luminance) {
        return None;
    }
    if luminance == 0.0 {
        return Some([0.0; 3]);
    }
    let light = mixture(color);
    let is_a_color = light.iter().all(|channel| channel.is_finite());
    is_a_color.then(|| within_gamut(light, luminance))
}

fn to_xyz(space: &str, numbers: [f64; 3]) -> Option<Xyz> {
    match (space.to_ascii_lowercase().as_str(), numbers) {
        ("ciexyz", color) => Some(color),
        ("ciexyy", [x @ 0.0..=1.0, y @ 0.0..=1.0, luminance]) => Some(from_xy(x, y, luminance)),
        ("cieuvy", [u, v, luminance]) => Some(from_uv(u, v, luminance)),
        ("cielab", [lightness, a, b]) => Some(from_lab(lightness, a * HUNDRED, b * HUNDRED)),
        ("cieluv", [lightness, u, v]) => {
            let scale = HUNDRED / (13.0 * lightness);
            Some(away_from_white(u * scale, v * scale, lightness))
        }
        ("tekhvc", [hue, lightness, chroma]) if chroma >= 0.0 => {
            let distance = chroma / (CHROMA_SCALE * lightness);
            let (v, u) = (hue + HUE_ORIGIN).to_radians().sin_cos();
            Some(away_from_white(u * distance, v * distance, lightness))
        }
        _ => None,
    }
}

fn from_xy(x: f64, y: f64, luminance: f64) -> Xyz {
    let total = luminance / y;
    [x * total, luminance, (1.0 - x - y) * total]
}

fn from_uv(u: f64, v: f64, luminance: f64) -> Xyz {
    let unit = luminance / (4.0 * v);
    [
        9.0 * u * unit,
        luminance,
        (12.0 - 3.0 * u - 20.0 * v) * unit,
    ]
}

fn from_lab(lightness: f64, a: f64, b: f64) -> Xyz {
    let [x, _, z] = WHITE;
    [
        x * luminance_of(lightness + a * 116.0 / 500.0),
        luminance_of(lightness),
        z * luminance_of(lightness - b * 116.0 / 200.0),
    ]
}

/// The colour that is `u` and `v` from white in u'v'.
fn away_from_white(u: f64, v: f64, lightness: f64) -> Xyz {
    let [x, y, z] = WHITE;
    let total = x + 15.0 * y + 3.0 * z;
    let (white_u, white_v) = (4.0 * x / total, 9.0 * y / total);
    let share = (FARTHEST / u.hypot(v)).min(1.0);
    from_uv(
        white_u + u * share,
        white_v + v * share,
        luminance_of(lightness),
    )
}

/// CIE's lightness L*, from 0 to 100, is a cube root of the luminance, with a straight start.
fn luminance_of(lightness: f64) -> f64 {
    if lightness > 8.0 {
        ((lightness + 16.0) / 116.0).powi(3)
    } else {
        lightness / 903.3
    }
}

/// How much of each primary adds up to `color`, by Cramer's rule.
fn mixture(color: Xyz) -> [f64; 3] {
    let primaries = [RED, GREEN, BLUE];
    std::array::from_fn(|index| {
        let mut replaced = primaries;
        replaced[index] = color;
        determinant(replaced) / determinant(primaries)
    })
}

fn determinant([a, b, c]: [Xyz; 3]) -> f64 {
    let minor = |first: usize, second: usize| b[first] * c[second] - b[second] * c[first];
    a[0] * minor(1, 2) - a[1] * minor(0, 2) + a[2] * minor(0, 1)
}

/// Mixes in as much `gray` as it takes for the tube to show a colour. That keeps its hue and luminance.
fn within_gamut(light: [f64; 3], gray: f64) -> [f64; 3] {
    let share_kept = light
        .into_iter()
        .filter(|channel| !(0.0..=1.0).contains(channel))
        .map(|channel| (channel.clamp(0.0, 1.0) - gray) / (channel - gray))
        .fold(1.0, f64::min);
    light.map(|channel| (gray + (channel - gray) * share_kept).clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_shown_as(space: &str, numbers: [f64; 3], expected: [f64; 3]) {
        let shown = intensities(space, numbers).unwrap();
        let is_near = (0..3).all(|index| (shown[index] - expected[index]).abs() < 0.002);
        assert!(is_near, "{space}:{numbers:?} is {shown:?}");
    }

    #[test]
    fn each_space_gives_what_xlib_answers() {
        assert_shown_as("CIEXYZ", [0.5, 0.5, 0.5], [0.701, 0.466, 0.337]);
        assert_shown_as("CIExyY", [0.3, 0.4, 0.4], [0.269, 0.476, 0.182]);
        assert_shown_as("CIEuvY", [0.2, 0.35, 0.3], [0.36, 0.211, 0.729]);
        assert_shown_as("CIELab", [60.0, 0.3, -0.2], [0.443, 0.203, 0.457]);
        assert_shown_as("CIELuv", [70.0, -0.4, 0.5], [0.125, 0.53, 0.189]);
        assert_shown_as("tekhvc", [40.0, 50.0, 30.0], [0.36, 0.15, 0.066]);
        assert_shown_as("TekHVC", [-320.0, 50.0, 30.0], [0.36, 0.15, 0.066]);
    }

    #[test]
    fn a_color_that_is_too_vivid_keeps_its_hue() {
        assert_shown_as("CIEuvY", [0.5, 0.5, 0.5], [1.0, 0.361, 0.417]);
        assert_shown_as("TekHVC", [265.0, 23.0, 91.0], [0.025, 0.0, 0.292]);
        assert_shown_as("CIELab", [100.0, 50.0, 0.0], [1.0; 3]);
    }

    #[test]
    fn the_darkest_colors_fade_to_black() {
        assert_shown_as("CIELab", [1.0, 0.0, 0.0], [0.001; 3]);
        assert_shown_as("CIELuv", [0.0, 5.0, 5.0], [0.0; 3]);
        assert_shown_as("TekHVC", [0.0; 3], [0.0; 3]);
    }

    #[test]
    fn what_is_no_color_is_refused() {
        let mistakes = [
            ("CIE", [0.5, 0.5, 0.5]),
            ("CIEXYZ", [0.5, 2.0, 0.1]),
            ("CIExyY", [2.0, 0.5, 0.5]),
            ("CIEuvY", [0.5, 0.0, 0.5]),
            ("CIELab", [101.0, 0.0, 0.0]),
            ("CIELab", [f64::NAN, 0.0, 0.0]),
            ("CIELab", [50.0, f64::INFINITY, 0.0]),
            ("CIELuv", [-1.0, 0.0, 0.0]),
            ("TekHVC", [0.0, 50.0, -3.0]),
        ];
        for (space, numbers) in mistakes {
            assert_eq!(intensities(space, numbers), None, "{space}:{numbers:?}");
        }
    }
}
