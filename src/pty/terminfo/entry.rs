//! A terminfo entry, read from and written to the compiled form that term(5) describes.

use std::collections::{BTreeMap, BTreeSet};

use term::terminfo::parser::compiled::{boolnames, numnames, stringnames};

/// The first word of a file whose numbers have 16 bits.
const SHORT_NUMBERS: usize = 0o432;
/// The same for 32 bits.
const LONG_NUMBERS: usize = 0o1036;
/// In place of a number or an offset. Any other negative value means cancelled, which is as good.
const ABSENT: i32 = -1;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The terminal's names and its description, with bars between them.
    pub names: Vec<u8>,
    pub flags: BTreeSet<String>,
    pub numbers: BTreeMap<String, i32>,
    pub strings: BTreeMap<String, Vec<u8>>,
}

impl Entry {
    /// Adds the capabilities of another entry, which win over our own.
    pub fn extend(&mut self, other: Self) {
        self.flags.extend(other.flags);
        self.numbers.extend(other.numbers);
        self.strings.extend(other.strings);
    }

    /// `None` for a file that is damaged, or no entry at all.
    pub fn read(file: &[u8]) -> Option<Self> {
        let mut reader = Reader { file, at: 0 };
        let [magic, names_size, flags, numbers, strings, table_size] = reader.counts()?;
        let number_size = match magic {
            SHORT_NUMBERS => 2,
            LONG_NUMBERS => 4,
            _ => return None,
        };
        let mut entry = Self {
            names: text_at(reader.bytes(names_size)?, 0)?.into(),
            ..Self::default()
        };
        let standard = reader.values([flags, numbers, strings], number_size)?;
        let table = reader.bytes(table_size)?;
        entry.add(&standard, [boolnames, numnames, stringnames], table);

        reader.align();
        let Some([flags, numbers, strings, _, table_size]) = reader.counts() else {
            return Some(entry);
        };
        let extended = reader.values([flags, numbers, strings], number_size)?;
        let name_offsets = reader.numbers(flags + numbers + strings, 2)?;
        let table = reader.bytes(table_size)?;
        // The names follow the last of the values, and their offsets count from there.
        let end_of = |&offset: &i32| Some(text_at(table, offset)?.len() + 1 + offset as usize);
        let names_start = extended
            .offsets
            .iter()
            .filter_map(end_of)
            .max()
            .unwrap_or(0);
        let name_at = |&offset: &i32| str::from_utf8(text_at(&table[names_start..], offset)?).ok();
        let names: Vec<_> = name_offsets.iter().map(name_at).collect::<Option<_>>()?;
        let (flag_names, rest) = names.split_at(flags);
        let (number_names, string_names) = rest.split_at(numbers);
        entry.add(&extended, [flag_names, number_names, string_names], table);
        Some(entry)
    }

    fn add(&mut self, values: &Values, [flags, numbers, strings]: [&[&str]; 3], table: &[u8]) {
        for (&name, &flag) in flags.iter().zip(&values.flags) {
            if flag == 1 {
                self.flags.insert(name.into());
            }
        }
        for (&name, &number) in numbers.iter().zip(&values.numbers) {
            if number >= 0 {
                self.numbers.insert(name.into(), number);
            }
        }
        for (&name, &offset) in strings.iter().zip(&values.offsets) {
            if let Some(text) = text_at(table, offset) {
                self.strings.insert(name.into(), text.into());
            }
        }
    }

    pub fn compile(&self) -> Vec<u8> {
        // Older libraries know only short numbers.
        let is_short = self.numbers.values().all(|&n| i16::try_from(n).is_ok());
        let (magic, number_size) = if is_short {
            (SHORT_NUMBERS, 2)
        } else {
            (LONG_NUMBERS, 4)
        };
        let mut writer = Writer::default();

        let standard = [boolnames, numnames, stringnames];
        let (values, table) = self.values_of(standard);
        let [flags, numbers, strings] = standard.map(<[_]>::len);
        let names_size = self.names.len() + 1;
        writer.counts(&[magic, names_size, flags, numbers, strings, table.len()]);
        add_text(&mut writer.file, &self.names);
        writer.values(&values, number_size);
        writer.file.extend(table);

        let extended = [
            names_beyond(boolnames, self.flags.iter()),
            names_beyond(numnames, self.numbers.keys()),
            names_beyond(stringnames, self.strings.keys()),
        ];
        let (values, mut table) = self.values_of(extended.each_ref().map(Vec::as_slice));
        let mut names = Vec::new();
        let name_offsets: Vec<_> = (extended.iter().flatten())
            .map(|name| add_text(&mut names, name.as_bytes()))
            .collect();
        table.extend(names);
        let [flags, numbers, strings] = extended.each_ref().map(Vec::len);
        let texts = strings + name_offsets.len();
        writer.align();
        writer.counts(&[flags, numbers, strings, texts, table.len()]);
        writer.values(&values, number_size);
        writer.numbers(&name_offsets, 2);
        writer.file.extend(table);
        writer.file
    }

    /// The values of these capabilities, and the table that the offsets point into.
    fn values_of(&self, [flags, numbers, strings]: [&[&str]; 3]) -> (Values, Vec<u8>) {
        let mut table = Vec::new();
        let flag = |&name: &&str| u8::from(self.flags.contains(name));
        let number = |&name: &&str| self.numbers.get(name).copied().unwrap_or(ABSENT);
        let offset = |&name: &&str| match self.strings.get(name) {
            Some(text) => add_text(&mut table, text),
            None => ABSENT,
        };
        let values = Values {
            flags: flags.iter().map(flag).collect(),
            numbers: numbers.iter().map(number).collect(),
            offsets: strings.iter().map(offset).collect(),
        };
        (values, table)
    }
}

fn names_beyond<'a>(standard: &[&str], all: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    let names = all.map(String::as_str);
    names.filter(|name| !standard.contains(name)).collect()
}

/// The text from `offset` up to a NUL.
fn text_at(table: &[u8], offset: i32) -> Option<&[u8]> {
    let rest = table.get(usize::try_from(offset).ok()?..)?;
    Some(&rest[..memchr::memchr(0, rest)?])
}

/// Appends a text and a NUL, and returns its offset.
fn add_text(table: &mut Vec<u8>, text: &[u8]) -> i32 {
    let offset = table.len() as i32;
    table.extend(text);
    table.push(0);
    offset
}

/// What the standard and the extended part of a file each hold, in the order of their names.
struct Values {
    flags: Vec<u8>,
    numbers: Vec<i32>,
    /// Of the strings, in the table that follows.
    offsets: Vec<i32>,
}

struct Reader<'a> {
    file: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn bytes(&mut self, len: usize) -> Option<&'a [u8]> {
        let bytes = self.file.get(self.at..self.at + len)?;
        self.at += len;
        Some(bytes)
    }

    fn align(&mut self) {
        self.at = self.at.next_multiple_of(2);
    }

    fn numbers(&mut self, count: usize, size: usize) -> Option<Vec<i32>> {
        let number = |bytes: &[u8]| match *bytes {
            [low, high] => Some(i16::from_le_bytes([low, high]).into()),
            _ => Some(i32::from_le_bytes(bytes.try_into().ok()?)),
        };
        self.bytes(count * size)?.chunks(size).map(number).collect()
    }

    fn counts<const N: usize>(&mut self) -> Option<[usize; N]> {
        let counts = self.numbers(N, 2)?.into_iter().map(usize::try_from);
        counts.collect::<Result<Vec<_>, _>>().ok()?.try_into().ok()
    }

    fn values(&mut self, counts: [usize; 3], number_size: usize) -> Option<Values> {
        let [flags, numbers, strings] = counts;
        let flags = self.bytes(flags)?.into();
        self.align();
        Some(Values {
            flags,
            numbers: self.numbers(numbers, number_size)?,
            offsets: self.numbers(strings, 2)?,
        })
    }
}

#[derive(Default)]
struct Writer {
    file: Vec<u8>,
}

impl Writer {
    fn align(&mut self) {
        self.file.resize(self.file.len().next_multiple_of(2), 0);
    }

    fn numbers(&mut self, numbers: &[i32], size: usize) {
        for number in numbers {
            self.file.extend(&number.to_le_bytes()[..size]);
        }
    }

    fn counts(&mut self, counts: &[usize]) {
        for &count in counts {
            self.numbers(&[count as i32], 2);
        }
    }

    fn values(&mut self, values: &Values, number_size: usize) {
        self.file.extend(&values.flags);
        self.align();
        self.numbers(&values.numbers, number_size);
        self.numbers(&values.offsets, 2);
    }
}
