//! Decoding sixel data as it streams in.
//!
//! A sixel is a column of six pixels in one character, and a band is a line of sixels. As on DEC's
//! terminals and in xterm, pixels hold the numbers of colour registers until the picture ends, so a
//! register that is set late also colours what was drawn with it before.

use super::bitmap::{Bitmap, Pixel, TRANSPARENT, pixel};
use super::budget::{Charge, Memory};
use super::geometry::{Rect, Size};
use super::refusal::{Refusal, Result};

pub const MAX_REGISTERS: u16 = 1024;
const BAND_HEIGHT: usize = 6;
/// The character for a sixel with no pixel set.
const EMPTY_SIXEL: u8 = b'?';
/// What xterm draws with until a register is chosen.
const FIRST_REGISTER: u32 = 3;
/// A band grows by at least this many sixels.
const BAND_GROWTH: usize = 128;

/// A VT340's colours, in percent of red, green and blue.
const VT340_COLORS: [[u32; 3]; 16] = [
    [0, 0, 0],
    [20, 20, 80],
    [80, 13, 13],
    [20, 80, 20],
    [80, 20, 80],
    [20, 80, 80],
    [80, 80, 20],
    [53, 53, 53],
    [26, 26, 26],
    [33, 33, 60],
    [60, 26, 26],
    [33, 60, 33],
    [60, 33, 60],
    [33, 60, 60],
    [60, 60, 33],
    [80, 80, 80],
];

/// For each pixel from the top, one more than its register, or 0 if it is not set. Two spare lanes
/// make it a whole vector, so that a sixel is drawn with no loop and no branch.
type Sixel = [u16; 8];

/// For each pattern of six bits, all ones in the lanes that it sets.
static MASKS: [Sixel; 1 << BAND_HEIGHT] = {
    let mut masks = [[0; 8]; 1 << BAND_HEIGHT];
    let mut index = 0;
    while index < masks.len() * BAND_HEIGHT {
        let bits = index / BAND_HEIGHT;
        let lane = index % BAND_HEIGHT;
        if bits >> lane & 1 == 1 {
            masks[bits][lane] = u16::MAX;
        }
        index += 1;
    }
    masks
};

#[derive(Clone)]
pub struct Registers(Vec<Pixel>);

impl Registers {
    pub fn new(count: u16) -> Self {
        let color = |index| VT340_COLORS.get(index).copied().unwrap_or_default();
        let colors = (0..usize::from(count)).map(color);
        Self(colors.map(from_percentages).collect())
    }
}

/// A command whose numbers are still arriving.
#[derive(Clone, Copy)]
struct Command {
    introducer: u8,
    numbers: [u32; 5],
    /// Which of them is being read.
    index: usize,
}

pub struct Decoder {
    registers: Registers,
    has_transparent_background: bool,
    /// The size that the raster attributes gave, which is filled with the background.
    declared: Size,
    command: Option<Command>,
    /// One more than the chosen register.
    ink: u16,
    repeat: usize,
    x: usize,
    /// How far right any pixel has been set.
    width: usize,
    band: Vec<Sixel>,
    band_number: usize,
    /// The bands above `band` that have been drawn in, with their numbers.
    finished: Vec<(usize, Vec<Sixel>)>,
    charge: Charge,
    refusal: Option<Refusal>,
}

impl Decoder {
    pub fn new(registers: Registers, has_transparent_background: bool) -> Self {
        let mut decoder = Self {
            registers,
            has_transparent_background,
            declared: Size::default(),
            command: None,
            ink: 0,
            repeat: 1,
            x: 0,
            width: 0,
            band: Vec::new(),
            band_number: 0,
            finished: Vec::new(),
            charge: Charge::default(),
            refusal: None,
        };
        decoder.choose_register(FIRST_REGISTER);
        decoder
    }

    pub fn put(&mut self, bytes: &[u8], memory: &mut dyn Memory) {
        if self.refusal.is_some() {
            return;
        }
        if let Err(refusal) = self.decode(bytes, memory) {
            self.band = Vec::new();
            self.finished = Vec::new();
            self.charge = Charge::default();
            self.refusal = Some(refusal);
        }
    }

    /// The picture, and the registers as it leaves them.
    pub fn finish(mut self, memory: &mut dyn Memory) -> (Result<Bitmap>, Registers) {
        // Any character that is not a number completes the last command.
        self.put(b"-", memory);
        let bitmap = match self.refusal.take() {
            Some(refusal) => Err(refusal),
            None => self.to_bitmap(memory),
        };
        (bitmap, self.registers)
    }

    fn decode(&mut self, mut bytes: &[u8], memory: &mut dyn Memory) -> Result<()> {
        loop {
            if let Some(command) = &mut self.command {
                bytes = command.read_numbers(bytes);
                if bytes.is_empty() {
                    return Ok(());
                }
                let command = *command;
                self.command = None;
                self.run(command, memory)?;
            }
            if self.repeat == 1 {
                bytes = self.draw_run(bytes);
            }
            let Some((&byte, rest)) = bytes.split_first() else {
                return Ok(());
            };
            bytes = rest;
            match byte {
                EMPTY_SIXEL..=b'~' => self.draw_repeated(byte - EMPTY_SIXEL, memory)?,
                b'!' | b'#' | b'"' => self.command = Some(Command::new(byte)),
                b'$' => self.x = 0,
                b'-' => self.next_band(),
                _ => {}
            }
        }
    }

    /// Draws sixels for as long as the band has room for them, and returns the bytes after those.
    #[inline]
    fn draw_run<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
        let room = self.band.get_mut(self.x..).unwrap_or_default();
        let mut count = 0;
        let mut last_set = 0;
        for (sixel, &byte) in room.iter_mut().zip(bytes) {
            let Some(mask) = MASKS.get(usize::from(byte.wrapping_sub(EMPTY_SIXEL))) else {
                break;
            };
            draw(sixel, mask, self.ink);
            count += 1;
            if byte != EMPTY_SIXEL {
                last_set = self.x + count;
            }
        }
        self.x += count;
        self.width = self.width.max(last_set);
        &bytes[count..]
    }

    #[inline]
    fn draw_repeated(&mut self, bits: u8, memory: &mut dyn Memory) -> Result<()> {
        let start = self.x;
        self.x = start.saturating_add(self.repeat);
        self.repeat = 1;
        if bits == 0 {
            return Ok(());
        }
        if self.x > self.width || self.x > self.band.len() {
            self.widen_band(memory)?;
        }
        for sixel in &mut self.band[start..self.x] {
            draw(sixel, &MASKS[usize::from(bits)], self.ink);
        }
        Ok(())
    }

    /// Makes the band reach to `x`, unless the picture would be too large.
    #[cold]
    fn widen_band(&mut self, memory: &mut dyn Memory) -> Result<()> {
        self.width = self.width.max(self.x);
        let top = self.band_number.saturating_mul(BAND_HEIGHT);
        let size = Size::new(clamped(self.width), clamped(top.saturating_add(1)));
        memory.check(Bitmap::bytes_for(size.checked()?))?;
        let len = self.width.next_multiple_of(BAND_GROWTH);
        let added = len.saturating_sub(self.band.len());
        let bytes = self.charge.bytes() + added * size_of::<Sixel>();
        self.charge.raise_to(bytes, memory)?;
        self.band.reserve_exact(added);
        self.band.resize(len, Sixel::default());
        Ok(())
    }

    fn next_band(&mut self) {
        if !self.band.is_empty() {
            let band = std::mem::take(&mut self.band);
            self.finished.push((self.band_number, band));
        }
        self.band_number = self.band_number.saturating_add(1);
        self.x = 0;
    }

    #[inline]
    fn run(&mut self, command: Command, memory: &dyn Memory) -> Result<()> {
        const HLS: u32 = 1;
        const RGB: u32 = 2;
        match (command.introducer, command.numbers) {
            (b'!', [count, ..]) => self.repeat = count.max(1) as usize,
            (b'#', [register, model, a, b, c]) => {
                let index = self.choose_register(register);
                match model {
                    HLS => self.registers.0[index] = from_hls(a, b, c),
                    RGB => self.registers.0[index] = from_percentages([a, b, c]),
                    _ => {}
                }
            }
            // The first two numbers are the shape of a pixel, which is square here as in xterm.
            (_, [_, _, width, height, _]) => {
                let size = Size::new(width, height);
                if !size.is_empty() {
                    memory.check(Bitmap::bytes_for(size.checked()?))?;
                    self.declared = size;
                }
            }
        }
        Ok(())
    }

    /// Numbers beyond the last register wrap round. Returns the one that was chosen.
    #[inline]
    fn choose_register(&mut self, number: u32) -> usize {
        let mut index = number as usize;
        if index >= self.registers.0.len() {
            index %= self.registers.0.len();
        }
        self.ink = index as u16 + 1;
        index
    }

    /// How far down any pixel has been set.
    fn drawn_height(&self) -> usize {
        let Some((number, band)) = self.finished.last() else {
            return 0;
        };
        let is_set = |&lane: &usize| band.iter().any(|sixel| sixel[lane] != 0);
        let lowest = (0..BAND_HEIGHT).rfind(is_set).unwrap_or(0);
        number * BAND_HEIGHT + lowest + 1
    }

    fn to_bitmap(&self, memory: &mut dyn Memory) -> Result<Bitmap> {
        let width = self.declared.width.max(clamped(self.width));
        let height = self.declared.height.max(clamped(self.drawn_height()));
        let mut bitmap = Bitmap::transparent(Size::new(width, height).checked()?, memory)?;
        let width = width as usize;
        if !self.has_transparent_background {
            bitmap.fill(Rect::whole(self.declared), self.registers.0[0]);
        }
        let mut colors = vec![TRANSPARENT];
        colors.extend(&self.registers.0);
        for (number, band) in &self.finished {
            let pixels = &mut bitmap.pixels_mut()[number * BAND_HEIGHT * width..];
            for (lane, line) in pixels.chunks_mut(width).take(BAND_HEIGHT).enumerate() {
                for (pixel, sixel) in line.iter_mut().zip(band) {
                    if sixel[lane] != 0 {
                        *pixel = colors[usize::from(sixel[lane])];
                    }
                }
            }
        }
        Ok(bitmap)
    }
}

impl Command {
    fn new(introducer: u8) -> Self {
        Self {
            introducer,
            numbers: [0; 5],
            index: 0,
        }
    }

    /// Returns the bytes after the numbers. Line breaks may come anywhere, even between digits.
    #[inline]
    fn read_numbers<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
        for (position, &byte) in bytes.iter().enumerate() {
            match byte {
                b'0'..=b'9' => {
                    if let Some(number) = self.numbers.get_mut(self.index) {
                        let digit = u32::from(byte - b'0');
                        *number = number.saturating_mul(10).saturating_add(digit);
                    }
                }
                b';' => self.index = self.index.saturating_add(1),
                ..=b' ' => {}
                _ => return &bytes[position..],
            }
        }
        &[]
    }
}

#[inline(always)]
fn draw(sixel: &mut Sixel, mask: &Sixel, ink: u16) {
    *sixel = std::array::from_fn(|lane| sixel[lane] & !mask[lane] | ink & mask[lane]);
}

fn clamped(length: usize) -> u32 {
    u32::try_from(length).unwrap_or(u32::MAX)
}

fn from_percentages(percentages: [u32; 3]) -> Pixel {
    let [red, green, blue] = percentages.map(|part| ((part.min(100) * 255 + 50) / 100) as u8);
    pixel([red, green, blue, u8::MAX])
}

/// The hue is in degrees, and starts at blue on DEC's colour wheel. The others are percentages.
fn from_hls(hue: u32, lightness: u32, saturation: u32) -> Pixel {
    let lightness = lightness.min(100) as f32 / 100.0;
    let saturation = saturation.min(100) as f32 / 100.0;
    let swing = saturation * lightness.min(1.0 - lightness);
    // A channel is full within 60 degrees of its own hue, and gone from 120 degrees on.
    let channel = |own_hue: u32| {
        let apart = (hue % 360).abs_diff(own_hue);
        let apart = apart.min(360 - apart) as f32;
        let strength = ((90.0 - apart) / 30.0).clamp(-1.0, 1.0);
        ((lightness + swing * strength) * 255.0).round() as u8
    };
    pixel([channel(120), channel(240), channel(0), u8::MAX])
}

#[cfg(test)]
mod tests {
    use super::super::budget::Budget;
    use super::super::refusal::Fault;
    use super::*;

    const RED: Pixel = [0, 0, 255, 255];
    const GREEN: Pixel = [0, 255, 0, 255];
    const BLUE: Pixel = [255, 0, 0, 255];

    fn decode_in_chunks(data: &str, is_transparent: bool, chunk: usize) -> Result<Bitmap> {
        let mut budget = Budget::new(1 << 20);
        let mut decoder = Decoder::new(Registers::new(256), is_transparent);
        for bytes in data.as_bytes().chunks(chunk) {
            decoder.put(bytes, &mut budget);
        }
        decoder.finish(&mut budget).0
    }

    fn decode(data: &str) -> Bitmap {
        decode_in_chunks(data, false, usize::MAX).unwrap()
    }

    #[test]
    fn bits_run_downwards_and_passes_overlay_each_other() {
        let picture = decode("#1;2;100;0;0#2;2;0;100;0#1B@$#2?A");
        assert_eq!(picture.size(), Size::new(2, 2));
        assert_eq!(picture.pixels(), [RED, RED, RED, GREEN]);
    }

    #[test]
    fn the_size_is_what_was_drawn_or_declared() {
        assert_eq!(decode("!20@!10?---").size(), Size::new(20, 1));
        assert_eq!(decode("--!0A").size(), Size::new(1, 14));
        assert_eq!(decode("\"1;1;10;40!20~").size(), Size::new(20, 40));
        assert_eq!(decode("\"1;1;3;4").size(), Size::new(3, 4));
    }

    #[test]
    fn register_0_fills_the_declared_area_unless_that_is_transparent() {
        let data = "\"1;1;2;1#0;2;0;0;100#1;2;100;0;0@??@";
        assert_eq!(decode(data).pixels(), [RED, BLUE, TRANSPARENT, RED]);
        let transparent = decode_in_chunks(data, true, 9).unwrap();
        assert_eq!(transparent.pixels(), [RED, TRANSPARENT, TRANSPARENT, RED]);
    }

    #[test]
    fn hues_start_at_blue() {
        let picture = decode("#1;1;0;50;100@#2;1;120;50;100@#3;1;240;50;100@#4;1;180;25;50@");
        assert_eq!(picture.pixels(), [BLUE, RED, GREEN, [32, 96, 96, 255]]);
    }

    #[test]
    fn a_register_has_its_last_colour_everywhere_and_numbers_wrap() {
        let picture = decode("#1;2;100;0;0@#257;2;0;100;0@");
        assert_eq!(picture.pixels(), [GREEN, GREEN]);
    }

    #[test]
    fn neither_splits_nor_line_breaks_change_the_picture() {
        let data = "\"1;1;200;9#10;2;100;50;0!150~$#11;1;30;40;50??ABC!12N-#10!3Bxyz";
        let whole = decode(data);
        for chunk in 1..8 {
            let split = decode_in_chunks(data, false, chunk).unwrap();
            assert_eq!(split.pixels(), whole.pixels());
        }
        let broken: String = data.chars().flat_map(|ch| [ch, '\r', '\n']).collect();
        assert_eq!(decode(&broken).pixels(), whole.pixels());
    }

    #[test]
    fn what_is_too_large_is_refused() {
        let tall = format!("{}~", "-".repeat(6000));
        let large = "!1000~-".repeat(50);
        let huge = ["\"1;1;99999;1", "\"1;1;900;900", "!99999999999~"];
        for data in huge.into_iter().chain([&*tall, &*large]) {
            let refusal = decode_in_chunks(data, false, 64).err().unwrap();
            assert_eq!(refusal.fault, Fault::TooLarge);
        }
    }
}
