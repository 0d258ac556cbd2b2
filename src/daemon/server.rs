//! Accepts clients, and keeps those that stall from using up the daemon's descriptors.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::os::fd::AsRawFd;
use std::os::unix::net::{UnixListener, UnixStream};
use std::rc::Rc;
use std::time::Duration;

use super::session::Session;
use crate::reactor::{self, Ready, Watch};
use crate::report::{Error, Result};

/// Beyond this many clients, the one that has been quiet for longest is dropped.
const MAX_CLIENTS: usize = 64;
/// How long a client may stay quiet.
const PATIENCE: Duration = Duration::from_secs(30);
/// How long to leave the listener alone after an error, such as a lack of descriptors, that may pass.
const RETRY_DELAY: Duration = Duration::from_millis(100);

struct Client {
    session: Session,
    ready: Watch,
    deadline: Watch,
}

pub struct Server {
    listener: UnixListener,
    /// The listener's watch, or the timer that brings it back.
    accepting: Cell<Option<Watch>>,
    /// A descriptor to give up when there are none left, so that a client can still be told so.
    spare: Cell<Option<UnixListener>>,
    clients: RefCell<BTreeMap<u64, Client>>,
    next_id: Cell<u64>,
}

impl Server {
    /// Serves clients from the event loop, for as long as the process lives.
    pub fn start(listener: UnixListener) -> Result<()> {
        listener.set_nonblocking(true)?;
        let spare = Cell::new(Some(listener.try_clone()?));
        let server = Rc::new(Self {
            listener,
            accepting: Cell::default(),
            spare,
            clients: RefCell::default(),
            next_id: Cell::default(),
        });
        server.listen();
        Ok(())
    }

    fn listen(self: &Rc<Self>) {
        let server = self.clone();
        let fd = self.listener.as_raw_fd();
        let watch = reactor::descriptor(fd, Ready::READ, move |_| server.accept());
        self.accepting.set(Some(watch));
    }

    fn accept(self: &Rc<Self>) {
        drop(self.spare.take());
        let accepted = self.listener.accept();
        self.spare.set(self.listener.try_clone().ok());
        match accepted {
            Ok((stream, _)) => self.admit(stream),
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
            // The listener stays ready, and watching it would spin.
            Err(_) => {
                let server = self.clone();
                let retry = reactor::timer(RETRY_DELAY, None, move || server.listen());
                self.accepting.set(Some(retry));
            }
        }
    }

    fn admit(self: &Rc<Self>, stream: UnixStream) {
        let Ok(session) = Session::new(stream) else {
            return;
        };
        if let Some(id) = self.surplus_client() {
            self.dismiss(id, error!("too many clients are connected"));
        }
        let id = self.next_id.get();
        self.next_id.set(id + 1);
        let server = self.clone();
        let ready = reactor::descriptor(session.fd(), Ready::all(), move |_| server.advance(id));
        let client = Client {
            session,
            ready,
            deadline: self.deadline(id),
        };
        self.clients.borrow_mut().insert(id, client);
    }

    fn surplus_client(&self) -> Option<u64> {
        let clients = self.clients.borrow();
        let quietest = clients
            .iter()
            .min_by_key(|(_, client)| client.deadline.remaining());
        quietest
            .filter(|_| clients.len() >= MAX_CLIENTS)
            .map(|(&id, _)| id)
    }

    fn deadline(self: &Rc<Self>, id: u64) -> Watch {
        let server = self.clone();
        reactor::timer(PATIENCE, None, move || {
            server.dismiss(id, error!("the request took too long to arrive"))
        })
    }

    fn advance(self: &Rc<Self>, id: u64) {
        // The client is out of the table meanwhile, since opening a window runs extensions.
        let Some(mut client) = self.clients.borrow_mut().remove(&id) else {
            return;
        };
        match client.session.advance() {
            Some(interest) => {
                client.ready.set_interest(interest);
                client.deadline = self.deadline(id);
                self.clients.borrow_mut().insert(id, client);
            }
            None => self.release(client),
        }
    }

    fn dismiss(&self, id: u64, reason: Error) {
        let Some(mut client) = self.clients.borrow_mut().remove(&id) else {
            return;
        };
        client.session.abort(reason);
        self.release(client);
    }

    fn release(&self, client: Client) {
        drop(client);
        let spare = self.spare.take().or_else(|| self.listener.try_clone().ok());
        self.spare.set(spare);
    }
}
