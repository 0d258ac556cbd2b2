//! The conversation with one input method server, from the greeting to each key.

use std::collections::VecDeque;
use std::rc::Rc;

use x11rb::protocol::xproto::{EventMask, KEY_PRESS_EVENT, KeyPressEvent};
use xim_parser::{
    Attribute, AttributeName, CommitData, Endian, ForwardEventFlag, InputStyle, InputStyleList,
    PreeditDrawStatus, ReadError, Reader, Request, TriggerKey, TriggerNotifyFlag, XEvent,
};
use xkeysym::Keysym;

use super::attributes::{self, Layout, Vocabulary};
use super::messages::{ImSettings, Output, Preedit};
use super::transport::Transport;
use crate::report::Result;
use crate::x11::keyboard::Typed;
use crate::x11::text::Encoding;

/// The opcode of `XIM_OPEN_REPLY`, which we read ourselves: see [`Vocabulary::read`].
const OPEN_REPLY: u8 = 31;

/// Builds a request about our input context.
macro_rules! about {
    ($session:expr, $request:ident $(, $field:ident $(: $value:expr)?)*) => {
        Request::$request {
            input_method_id: $session.method,
            input_context_id: $session.context.unwrap_or(0),
            $($field $(: $value)?),*
        }
    };
}

pub struct Session {
    pub transport: Transport,
    options: Rc<ImSettings>,
    /// Our locale, as the server spells it.
    pub locale: String,
    method: u16,
    context: Option<u16>,
    method_attributes: Vocabulary,
    context_attributes: Vocabulary,
    encoding: Encoding,
    style: InputStyle,
    layout: Layout,
    status_width: u16,
    focused: bool,
    /// The kinds of key event that the server wants, and those of them that it confirms.
    forwarded: u32,
    confirmed: u32,
    /// The keys that switch the server on and off, if it wants no others while it is off.
    triggers: [Vec<TriggerKey>; 2],
    /// Keys wait while the server owes an answer, so that they keep their order.
    awaiting_answer: bool,
    backlog: VecDeque<(KeyPressEvent, Keysym)>,
    preediting: bool,
    pub output: Vec<Output>,
}

impl Session {
    pub fn new(
        transport: Transport,
        options: Rc<ImSettings>,
        layout: Layout,
        focused: bool,
    ) -> Self {
        Self {
            transport,
            options,
            locale: String::new(),
            method: 0,
            context: None,
            method_attributes: Vocabulary::default(),
            context_attributes: Vocabulary::default(),
            encoding: Encoding::Compound,
            style: InputStyle::empty(),
            layout,
            status_width: 0,
            focused,
            forwarded: 0,
            confirmed: 0,
            triggers: Default::default(),
            awaiting_answer: false,
            backlog: VecDeque::new(),
            preediting: false,
            output: Vec::new(),
        }
    }

    pub fn greet(&self) -> Result<()> {
        self.transport.send(Request::Connect {
            endian: Endian::Native,
            client_major_protocol_version: 1,
            client_minor_protocol_version: 0,
            client_auth_protocol_names: Vec::new(),
        })
    }

    /// Takes leave, and returns the output that is left, with the keys that the server never saw.
    pub fn close(mut self) -> Vec<Output> {
        if self.context.is_some() {
            let farewell = [
                about!(self, DestroyIc),
                Request::Close {
                    input_method_id: self.method,
                },
                Request::Disconnect {},
            ];
            let _ = farewell
                .into_iter()
                .try_for_each(|request| self.transport.send(request));
        }
        self.output
            .extend(self.preediting.then_some(Output::PreeditDone));
        self.output.extend(
            self.backlog
                .into_iter()
                .map(|(event, _)| Output::Key(event)),
        );
        self.output
    }

    pub fn receive(&mut self, message: &[u8]) -> Result<()> {
        let unreadable = |error| error!("its answer cannot be read ({error})");
        if let [OPEN_REPLY, _, _, _, body @ ..] = message {
            self.read_open_reply(&mut Reader::new(body))
                .map_err(unreadable)?;
            // uim crashes unless a locale's encoding is offered too, though it then chooses the other.
            return self.transport.send(Request::EncodingNegotiation {
                input_method_id: self.method,
                encodings: vec!["UTF-8".into(), "COMPOUND_TEXT".into()],
                encoding_infos: Vec::new(),
            });
        }
        match (xim_parser::read(message), self.context) {
            (
                Ok(Request::SetEventMask {
                    forward_event_mask,
                    synchronous_event_mask,
                    ..
                }),
                _,
            ) => {
                self.forwarded = forward_event_mask;
                self.confirmed = synchronous_event_mask;
                Ok(())
            }
            (
                Ok(Request::RegisterTriggerKeys {
                    on_keys, off_keys, ..
                }),
                _,
            ) => {
                self.triggers = [on_keys, off_keys];
                Ok(())
            }
            (Ok(request), None) => self.set_up(request),
            (Ok(request), Some(_)) => self.serve(request, message),
            (Err(error), None) => Err(unreadable(error)),
            // It may have been the answer that keys are waiting for.
            (Err(_), Some(_)) => self.serve(about!(self, SyncReply), message),
        }
    }

    fn read_open_reply(&mut self, reader: &mut Reader) -> std::result::Result<(), ReadError> {
        self.method = reader.u16()?;
        let len = reader.u16()?;
        self.method_attributes = Vocabulary::read(reader, len)?;
        let len = reader.u16()?;
        let _unused = reader.u16()?;
        self.context_attributes = Vocabulary::read(reader, len)?;
        Ok(())
    }

    /// Each answer leads to the next question, until there is an input context.
    fn set_up(&mut self, answer: Request) -> Result<()> {
        let next = match answer {
            Request::ConnectReply { .. } => Request::Open {
                locale: self.locale.clone(),
            },
            Request::EncodingNegotiationReply { index, .. } => {
                self.encoding = if index == 0 {
                    Encoding::Utf8
                } else {
                    Encoding::Compound
                };
                let im_attributes =
                    Vec::from_iter(self.method_attributes.id(AttributeName::QueryInputStyle));
                Request::GetImValues {
                    input_method_id: self.method,
                    im_attributes,
                }
            }
            Request::GetImValuesReply { im_attributes, .. } => {
                let ImSettings {
                    preedit_type,
                    draws_preedit,
                    text_window,
                    top_window,
                    ..
                } = &*self.options;
                self.style = attributes::first_value::<InputStyleList>(&im_attributes)
                    .and_then(|offered| {
                        attributes::choose_style(preedit_type, *draws_preedit, &offered.styles)
                    })
                    .ok_or_else(|| error!("it has no preedit type that we support"))?;
                let mut ic_attributes =
                    self.context_attributes
                        .identity(self.style, *text_window, *top_window);
                ic_attributes.extend(self.appearance());
                Request::CreateIc {
                    input_method_id: self.method,
                    ic_attributes,
                }
            }
            Request::CreateIcReply {
                input_context_id, ..
            } => {
                self.context = Some(input_context_id);
                return self.set_focus(self.focused);
            }
            Request::Error { code, detail, .. } => {
                return Err(error!("it answered {code:?} {detail}"));
            }
            _ => return Ok(()),
        };
        self.transport.send(next)
    }

    fn serve(&mut self, request: Request, message: &[u8]) -> Result<()> {
        let mut wants_answer = false;
        match request {
            Request::ForwardEvent { flag, xev, .. } => {
                self.output.push(Output::Key(from_wire(&xev)));
                wants_answer = flag.contains(ForwardEventFlag::SYNCHRONOUS);
            }
            Request::Commit { data, .. } => {
                self.output
                    .push(Output::Commit(committed(data, self.encoding)));
                // The codec misreads this flag, which follows the header and the two ids.
                wants_answer =
                    xim_parser::read::<u16>(&message[8..]).is_ok_and(|flags| flags & 1 != 0);
            }
            Request::Sync { .. } => wants_answer = true,
            Request::SyncReply { .. }
            | Request::TriggerNotifyReply { .. }
            | Request::Error { .. } => {
                self.awaiting_answer = false;
            }
            Request::GetIcValuesReply { ic_attributes, .. } => {
                self.status_width = attributes::status_width(&ic_attributes).unwrap_or(0);
                self.set_values(self.appearance())?;
            }
            _ => self.preedit(request)?,
        }
        if wants_answer {
            self.transport.send(about!(self, SyncReply))?;
        }
        self.work_off_backlog()
    }

    fn preedit(&mut self, request: Request) -> Result<()> {
        match request {
            Request::PreeditStart { .. } => {
                const ANY_LENGTH: i32 = -1;
                self.preediting = true;
                self.output.push(Output::PreeditStart);
                self.transport
                    .send(about!(self, PreeditStartReply, return_value: ANY_LENGTH))?;
            }
            Request::PreeditDraw {
                caret,
                chg_first,
                chg_length,
                status,
                preedit_string,
                feedbacks,
                ..
            } => {
                let has_text = !status.contains(PreeditDrawStatus::NO_STRING);
                self.output.push(Output::PreeditDraw(Preedit {
                    caret,
                    first: chg_first,
                    replaced: chg_length,
                    text: has_text.then(|| self.encoding.decode(preedit_string)),
                    feedback: feedbacks.iter().map(|feedback| feedback.bits()).collect(),
                }));
            }
            Request::PreeditCaret { position, .. } => {
                self.transport
                    .send(about!(self, PreeditCaretReply, position))?;
            }
            Request::PreeditDone { .. } => {
                self.preediting = false;
                self.output.push(Output::PreeditDone);
            }
            _ => {}
        }
        Ok(())
    }

    pub fn key(&mut self, event: KeyPressEvent, keysym: Keysym) -> Result<()> {
        self.backlog.push_back((event, keysym));
        self.work_off_backlog()
    }

    fn work_off_backlog(&mut self) -> Result<()> {
        while !self.awaiting_answer
            && let Some((event, keysym)) = self.backlog.pop_front()
        {
            let is_press = event.response_type & 0x7f == KEY_PRESS_EVENT;
            let kind = u32::from(if is_press {
                EventMask::KEY_PRESS
            } else {
                EventMask::KEY_RELEASE
            });
            let wanted = self.forwarded & kind != 0;
            let is_this_key = |trigger: &TriggerKey| {
                let differing =
                    (u32::from(u16::from(event.state)) ^ trigger.modifier) & trigger.modifier_mask;
                is_press && trigger.keysym == keysym.raw() && differing == 0
            };
            match (
                self.context,
                self.triggers[usize::from(wanted)]
                    .iter()
                    .position(is_this_key),
            ) {
                (Some(_), Some(index)) => {
                    let flag = if wanted {
                        TriggerNotifyFlag::OffKeyList
                    } else {
                        TriggerNotifyFlag::OnKeyList
                    };
                    let event_mask = (EventMask::KEY_PRESS | EventMask::KEY_RELEASE).into();
                    self.awaiting_answer = true;
                    self.transport
                        .send(about!(self, TriggerNotify, flag, index: index as u32, event_mask))?;
                }
                (Some(_), None) if wanted => {
                    self.awaiting_answer = self.confirmed & kind != 0;
                    let mut flag = ForwardEventFlag::empty();
                    flag.set(ForwardEventFlag::SYNCHRONOUS, self.awaiting_answer);
                    self.transport.send(
                        about!(self, ForwardEvent, flag, serial_number: 0, xev: to_wire(&event)),
                    )?;
                }
                _ => self.output.push(Output::Key(event)),
            }
        }
        Ok(())
    }

    pub fn set_focus(&mut self, focused: bool) -> Result<()> {
        self.focused = focused;
        if self.context.is_none() {
            return Ok(());
        }
        if !focused {
            return self.transport.send(about!(self, UnsetIcFocus));
        }
        let has_status = self.style.contains(InputStyle::STATUS_AREA);
        match self
            .context_attributes
            .status_query()
            .filter(|_| has_status)
        {
            Some(ic_attributes) => self
                .transport
                .send(about!(self, GetIcValues, ic_attributes))?,
            None => self.set_values(self.appearance())?,
        }
        self.transport.send(about!(self, SetIcFocus))
    }

    pub fn set_layout(&mut self, layout: Layout) -> Result<()> {
        let old = std::mem::replace(&mut self.layout, layout);
        if old == self.layout || !self.focused {
            Ok(())
        } else if (Layout {
            spot: self.layout.spot,
            ..old
        }) == self.layout
        {
            self.set_values(self.context_attributes.spot(self.style, &self.layout))
        } else {
            self.set_values(self.appearance())
        }
    }

    fn appearance(&self) -> Vec<Attribute> {
        self.context_attributes.appearance(
            self.style,
            &self.layout,
            &self.options.font,
            self.status_width,
        )
    }

    fn set_values(&self, ic_attributes: Vec<Attribute>) -> Result<()> {
        if self.context.is_none() || ic_attributes.is_empty() {
            return Ok(());
        }
        self.transport
            .send(about!(self, SetIcValues, ic_attributes))
    }
}

fn committed(data: CommitData, encoding: Encoding) -> Typed {
    let (keysym, text) = match data {
        CommitData::Chars { commited, .. } => (0, encoding.decode(commited)),
        CommitData::Both {
            keysym, commited, ..
        } => (keysym, encoding.decode(commited)),
        CommitData::Keysym { keysym, .. } => {
            (keysym, Keysym::new(keysym).key_char().into_iter().collect())
        }
    };
    Typed {
        keysym: Keysym::new(keysym),
        text,
    }
}

/// Copies a key event between the codec's struct and x11rb's, whose fields have the same names.
macro_rules! convert {
    ($event:expr, $target:ident) => {
        convert!($event, $target: response_type detail sequence time root event child
            root_x root_y event_x event_y state same_screen)
    };
    ($event:expr, $target:ident: $($field:ident)*) => {
        $target { $($field: $event.$field.into()),* }
    };
}

fn to_wire(event: &KeyPressEvent) -> XEvent {
    convert!(event, XEvent)
}

fn from_wire(event: &XEvent) -> KeyPressEvent {
    convert!(event, KeyPressEvent)
}
