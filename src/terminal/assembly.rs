//! A terminal's parts put together, and the order in which extensions expect it to come up.

use std::cell::Cell;
use std::ops::Deref;
use std::os::fd::OwnedFd;
use std::rc::{Rc, Weak};

use super::bell::Bell;
use super::child::Child;
use super::colors::Colors;
use super::context::Context;
use super::cursor::Cursor;
use super::dimensions::Size;
use super::emulator::Emulator;
use super::frames::Frames;
use super::frontend::{Change, Frontend, Operation};
use super::hooks::{Arg, Hook, Hooks};
use super::input::{
    CharacterEntry, Focus, KeyBindings, KeySender, Keys, Links, Mouse, Selecting, Wheel,
};
use super::life::Life;
use super::osc::OscCommands;
use super::pictures::PictureCommands;
use super::preferences::Preferences;
use super::printer::Printer;
use super::reader::Reader;
use super::reload::Reloader;
use super::selections::Selections;
use super::tty::Tty;
use super::viewport::Viewport;
use super::window_ops::WindowOps;
use crate::config::extensions::Wanted;
use crate::config::{Resource, Settings};
use crate::process;
use crate::report::Result;
use crate::shared::Shared;

/// Whatever runs a terminal's extensions. It is called with nothing borrowed, and may call back in.
pub trait Host {
    /// The terminal has its settings, but is not laid out yet: load extensions and run `on_init`.
    fn prepare(&self, terminal: &Rc<Terminal>);

    /// A reload has brought these extensions: load and start them.
    fn add_extensions(&self, terminal: &Rc<Terminal>, extensions: &Wanted);

    /// Runs a hook that the terminal has a subscription for. Returns whether it consumed the event.
    ///
    /// `Hook::Destroy` arrives with or without a subscription, and is the last call for that terminal.
    fn invoke(&self, terminal: &Rc<Terminal>, hook: Hook, args: &[Arg]) -> bool;
}

/// What a terminal is opened with.
pub struct Request {
    /// The command line and the environment, before any resources are read.
    pub settings: Settings,
    /// The descriptor that `-pty-fd` names.
    pub pty: Option<OwnedFd>,
}

impl Request {
    /// A request from this process, whose own descriptor `-pty-fd` names.
    pub fn local(settings: Settings) -> Result<Self> {
        let pty = match settings.number(Resource::PtyFd) {
            Some(number @ 0..) => Some(process::adopt_descriptor(number)?),
            _ => None,
        };
        Ok(Self { settings, pty })
    }
}

/// The parts that front ends and Perl work with. It also gives access to their [`Context`].
pub struct Terminal {
    /// Never used twice in one process.
    pub id: u64,
    pub context: Rc<Context>,
    pub frames: Rc<Frames>,
    pub viewport: Rc<Viewport>,
    pub tty: Rc<Tty>,
    pub colors: Rc<Colors>,
    pub cursor: Rc<Cursor>,
    pub bell: Rc<Bell>,
    pub preferences: Rc<Preferences>,
    pub selections: Rc<Selections>,
    pub osc: Rc<OscCommands>,
    pub pictures: Rc<PictureCommands>,
    pub emulator: Rc<Emulator>,
    pub reader: Rc<Reader>,
    pub child: Rc<Child>,
    pub bindings: Rc<KeyBindings>,
    pub links: Rc<Links>,
    pub keys: Keys,
    pub mouse: Mouse,
    pub focus: Focus,
    pub reloader: Reloader,
    printer: Rc<Printer>,
    host: Rc<dyn Host>,
}

impl Deref for Terminal {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}

impl Terminal {
    /// `reload_all` is what the `reload` action of a key calls.
    pub(super) fn new(
        id: u64,
        settings: Settings,
        frontend: Weak<dyn Frontend>,
        host: Rc<dyn Host>,
        reload_all: fn(),
    ) -> Rc<Self> {
        Rc::new_cyclic(|me: &Weak<Self>| {
            let life = Life::new(frontend.clone(), Self::closer(me.clone()));
            let context = Context::new(settings, Self::hooks_of(me.clone()), life, frontend);
            Self::assemble(id, context, host, reload_all)
        })
    }

    fn closer(me: Weak<Self>) -> Box<dyn Fn()> {
        Box::new(move || {
            if let Some(terminal) = me.upgrade() {
                terminal.hooks.finish();
                terminal.printer.finish();
            }
        })
    }

    fn hooks_of(me: Weak<Self>) -> Hooks {
        Hooks::new(Box::new(move |hook, args| {
            let terminal = me.upgrade();
            terminal.is_some_and(|terminal| terminal.host.invoke(&terminal, hook, args))
        }))
    }

    fn assemble(id: u64, context: Rc<Context>, host: Rc<dyn Host>, reload_all: fn()) -> Self {
        // What both directions use.
        let frames = Frames::new(&context);
        let viewport = Viewport::new(&context, &frames);
        let tty = Tty::new(&context, &frames);
        let colors = Colors::new(&context, &tty);
        let cursor = Cursor::new(&context, &frames);
        let bell = Bell::new(&context, &frames, &colors);
        let selections = Selections::new(&context, &frames, &tty);
        let printer = Printer::new(&context);
        let preferences = Rc::new(Preferences {
            context: context.clone(),
            frames: frames.clone(),
            cursor: cursor.clone(),
        });

        // From the program to the screen.
        let osc = Rc::new(OscCommands {
            context: context.clone(),
            viewport: viewport.clone(),
            tty: tty.clone(),
            colors: colors.clone(),
            selections: selections.clone(),
            working_directory: Shared::default(),
        });
        let pictures = Rc::new(PictureCommands {
            context: context.clone(),
            viewport: viewport.clone(),
            tty: tty.clone(),
        });
        let emulator = Rc::new(Emulator {
            context: context.clone(),
            frames: frames.clone(),
            viewport: viewport.clone(),
            tty: tty.clone(),
            colors: colors.clone(),
            cursor: cursor.clone(),
            bell: bell.clone(),
            preferences: preferences.clone(),
            printer: printer.clone(),
            osc: osc.clone(),
            pictures: pictures.clone(),
            window_ops: WindowOps::new(&context, &tty),
            split_character: Cell::default(),
        });
        let reader = Reader::new(&context, &frames, &tty, &emulator);
        let child = Child::new(&context, &frames, &tty, &colors, &reader);

        // From the user to the program.
        let bindings = KeyBindings::new(&context, &tty, &emulator, reload_all);
        let entry = CharacterEntry::new(&context, &frames, &viewport, &tty, &bell);
        let links = Links::new(&context, &frames, &viewport);
        let wheel = Wheel::new(&context, &viewport, &tty);
        let sender = KeySender::new(&context, &tty);
        let keys = Keys {
            context: context.clone(),
            viewport: viewport.clone(),
            sender: sender.clone(),
            selections: selections.clone(),
            printer: printer.clone(),
            bindings: bindings.clone(),
            entry: entry.clone(),
            wheel: wheel.clone(),
        };
        let mouse = Mouse {
            context: context.clone(),
            frames: frames.clone(),
            viewport: viewport.clone(),
            tty: tty.clone(),
            selections: selections.clone(),
            entry: entry.clone(),
            links: links.clone(),
            wheel,
            selecting: Selecting::new(&context, &frames, &viewport),
            history: Shared::default(),
        };
        let focus = Focus {
            sender,
            context: context.clone(),
            frames: frames.clone(),
            tty: tty.clone(),
            colors: colors.clone(),
            cursor: cursor.clone(),
            entry,
        };
        let reloader = Reloader::new(&context, &colors, &bindings);

        Self {
            id,
            context,
            frames,
            viewport,
            tty,
            colors,
            cursor,
            bell,
            preferences,
            selections,
            osc,
            pictures,
            emulator,
            reader,
            child,
            bindings,
            links,
            keys,
            mouse,
            focus,
            reloader,
            printer,
            host,
        }
    }

    /// Reads the resources again.
    pub fn reload(self: &Rc<Self>) -> Result<()> {
        self.reloader
            .reload(|added| self.host.add_extensions(self, added))
    }

    /// The first half of starting: runs `on_init`, and completes the settings. The front end then
    /// lays the terminal out.
    pub fn configure(self: &Rc<Self>) -> Result<()> {
        self.host.prepare(self);
        self.bindings.load();
        self.check_still_open()?;
        self.settings.borrow_mut().apply_defaults();
        self.colors.load();
        Ok(())
    }

    /// The second half: sets the screen up, starts the child, and runs `on_start`.
    pub fn start(&self, pty: Option<OwnedFd>) -> Result<()> {
        self.preferences.start();
        self.hook(Hook::Reset, &[]);
        self.check_still_open()?;
        self.child.start(pty)?;
        self.hook(Hook::Start, &[]);
        self.check_still_open()?;
        self.frames.request();
        Ok(())
    }

    fn check_still_open(&self) -> Result<()> {
        if self.life.is_closing() {
            return Err(error!(
                "an extension closed the terminal while it was starting"
            ));
        }
        Ok(())
    }

    /// Says whether any extension wants `hook`.
    pub fn subscribe(&self, hook: Hook, wanted: bool) -> Result<()> {
        let is_new = wanted && !self.hooks.is_subscribed(hook);
        self.hooks.set_subscribed(hook, wanted);
        if matches!(hook, Hook::AddLines | Hook::ScrollBack) {
            self.preferences.configure_screen();
        }
        if is_new {
            self.announce(Change::Subscription(hook))?;
        }
        Ok(())
    }

    /// Follows new dimensions of the front end. `announced` is the size that hooks are told.
    pub fn resized(&self, announced: Size) -> Result<()> {
        // As in urxvt, the hook still finds the old rows, cursor and view. It may resize again.
        self.hook(Hook::SizeChange, &Arg::of_size(announced));
        let Some(dimensions) = self.dimensions() else {
            return Ok(());
        };
        let columns = usize::from(dimensions.columns);
        let rows = usize::from(dimensions.rows);
        let mut screen = self.screen();
        let has_new_grid = screen.cols() != columns || screen.rows() != rows;
        if has_new_grid {
            screen.resize(columns, rows);
        }
        drop(screen);

        if has_new_grid {
            self.preferences.configure_screen();
        }
        self.tty.resize();
        self.perform(Operation::Repaint)?;
        if has_new_grid {
            self.hook(Hook::Reset, &[]);
        }
        Ok(())
    }
}
