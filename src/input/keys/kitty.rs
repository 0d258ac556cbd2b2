//! The kitty keyboard protocol: `CSI key : shifted : base ; modifiers : action ; text u`.

use xkeysym::Keysym;

use super::dec::as_editing_key;
use super::event::{KeyAction, Keystroke};
use super::kitty_names::{NO_KEY, Name, functional, name_of, printable};
use super::settings::KeySettings;
use crate::input::Modifiers;
use crate::vt::KittyFlags;

/// The protocol's bits. Its "alt" is the key that the user has made Meta, and any Alt key beside that.
const MODIFIER_BITS: [(Modifiers, u16); 8] = [
    (Modifiers::SHIFT, 1),
    (Modifiers::META.union(Modifiers::OTHER_ALT), 2),
    (Modifiers::CONTROL, 4),
    (Modifiers::SUPER, 8),
    (Modifiers::HYPER, 16),
    (Modifiers::OTHER_META, 32),
    (Modifiers::LOCK, 64),
    (Modifiers::NUM_LOCK, 128),
];

/// With any of these, a key is a command and types nothing.
const COMMANDING: Modifiers = Modifiers::CONTROL
    .union(Modifiers::META)
    .union(Modifiers::OTHER_ALT)
    .union(Modifiers::SUPER)
    .union(Modifiers::HYPER)
    .union(Modifiers::OTHER_META);

/// Either of these gives every key an encoding of its own.
const UNAMBIGUOUS: KittyFlags = KittyFlags::DISAMBIGUATE.union(KittyFlags::ALL_KEYS);

/// What the event sends, which may be nothing. `None` leaves it to the older encodings.
pub fn encode(key: &Keystroke, settings: &KeySettings) -> Option<Vec<u8>> {
    let flags = settings.kitty_flags;
    // The other two flags only add to the sequences that these ask for.
    if !flags.intersects(UNAMBIGUOUS | KittyFlags::EVENT_TYPES) {
        return None;
    }
    let is_release = key.action == KeyAction::Release;
    if is_release && !flags.contains(KittyFlags::EVENT_TYPES) {
        return Some(Vec::new());
    }
    let keysym = reported_keysym(key, flags);
    let text = typed_text(key);
    let Some(name) = name_of(keysym) else {
        let carries_text = flags.contains(KittyFlags::ALL_KEYS | KittyFlags::ASSOCIATED_TEXT);
        return (carries_text && text.is_some()).then(|| sequence(NO_KEY, key, flags));
    };
    if !flags.contains(KittyFlags::ALL_KEYS) {
        if let Some(text) = text {
            return Some(settings.encode_text(text));
        }
        if is_modifier(keysym) || keeps_old_encoding(keysym, key, flags) {
            return None;
        }
    }
    Some(sequence(name, key, flags))
}

/// Whether the key is one that does nothing by itself.
pub fn is_modifier(keysym: Keysym) -> bool {
    keysym.is_modifier_key() || keysym == Keysym::Scroll_Lock
}

/// The keypad's keys pass for their doubles, unless the program wants to tell them apart.
fn reported_keysym(key: &Keystroke, flags: KittyFlags) -> Keysym {
    match key.faces.unshifted {
        keysym if flags.intersects(UNAMBIGUOUS) => keysym,
        Keysym::KP_Enter => Keysym::Return,
        keysym => as_editing_key(keysym),
    }
}

/// What the event types, if it is typing and not a command.
fn typed_text(key: &Keystroke) -> Option<&str> {
    let is_typing = key.action != KeyAction::Release && !key.modifiers.intersects(COMMANDING);
    let is_printable = !key.text.is_empty() && !key.text.contains(char::is_control);
    (is_typing && is_printable).then_some(&key.text)
}

/// Whether the event is left as it is without the protocol, where a release sends nothing.
fn keeps_old_encoding(keysym: Keysym, key: &Keystroke, flags: KittyFlags) -> bool {
    let chord = key.modifiers & (COMMANDING | Modifiers::SHIFT);
    // These must let a user type `reset` after a program has died with the protocol on.
    if matches!(keysym, Keysym::Return | Keysym::Tab | Keysym::BackSpace) {
        return chord.is_empty();
    }
    // Typing that is not printable: the result of a Compose sequence may hold a line feed.
    if chord.difference(Modifiers::SHIFT).is_empty() && functional(keysym).is_none() {
        return key.action != KeyAction::Release;
    }
    if flags.contains(KittyFlags::DISAMBIGUATE) || key.action != KeyAction::Press {
        return false;
    }
    // A program that asks only for event types still gets the chords that ASCII has codes for.
    let ascii_chords = [
        Modifiers::CONTROL,
        Modifiers::META,
        Modifiers::META | Modifiers::CONTROL,
        Modifiers::META | Modifiers::SHIFT,
    ];
    match keysym {
        Keysym::Escape => chord.is_empty(),
        _ => functional(keysym).is_none() && ascii_chords.contains(&chord),
    }
}

fn sequence(name: Name, key: &Keystroke, flags: KittyFlags) -> Vec<u8> {
    let mut fields = [
        key_field(name, key, flags),
        modifier_field(key, flags),
        text_field(key, flags),
    ]
    .join(";");
    fields.truncate(fields.trim_end_matches(';').len());
    if fields == "1" {
        fields.clear();
    }
    format!("\x1b[{fields}{}", char::from(name.final_byte)).into()
}

fn key_field(name: Name, key: &Keystroke, flags: KittyFlags) -> String {
    let number = name.number;
    let has_character = name != NO_KEY && functional(key.faces.unshifted).is_none();
    if !has_character || !flags.contains(KittyFlags::ALTERNATE_KEYS) {
        return number.to_string();
    }
    let alternate = |face: Option<char>| face.map(u32::from).filter(|&other| other != number);
    let shifted = alternate(printable(key.faces.shifted)).filter(|_| key.modifiers.shift());
    match (shifted, alternate(key.faces.base_layout)) {
        (None, None) => number.to_string(),
        (Some(shifted), None) => format!("{number}:{shifted}"),
        (None, Some(base)) => format!("{number}::{base}"),
        (Some(shifted), Some(base)) => format!("{number}:{shifted}:{base}"),
    }
}

fn modifier_field(key: &Keystroke, flags: KittyFlags) -> String {
    let held = MODIFIER_BITS
        .into_iter()
        .filter(|&(modifiers, _)| key.modifiers.intersects(modifiers));
    let value = 1 + held.map(|(_, bit)| bit).sum::<u16>();
    match key.action {
        KeyAction::Repeat if flags.contains(KittyFlags::EVENT_TYPES) => format!("{value}:2"),
        KeyAction::Release => format!("{value}:3"),
        _ if value == 1 => String::new(),
        _ => value.to_string(),
    }
}

fn text_field(key: &Keystroke, flags: KittyFlags) -> String {
    let text = typed_text(key).filter(|_| flags.contains(KittyFlags::ASSOCIATED_TEXT));
    let characters = text.unwrap_or_default().chars();
    let codes: Vec<String> = characters.map(|ch| u32::from(ch).to_string()).collect();
    codes.join(":")
}
