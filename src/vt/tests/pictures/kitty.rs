//! How kitty pictures are sent, and what is answered.

use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use nix::sys::stat::Mode;

use super::*;

pub fn compressed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn send_file(gallery: &mut Gallery, keys: &str, path: &Path) -> String {
    gallery.kitty(
        &format!("a=T,i=1,f=100,{keys}"),
        path.as_os_str().as_bytes(),
    )
}

#[test]
fn every_format_may_be_compressed_and_cut_into_chunks() {
    let rgba = picture("rg").into_raw();
    let rgb = rgba
        .chunks(4)
        .flat_map(|pixel| &pixel[..3])
        .copied()
        .collect();
    for (format, data) in [
        ("s=8,v=6", rgba),
        ("f=24,s=8,v=6", rgb),
        ("f=100", png("rg")),
    ] {
        for (compression, data) in [("", data.clone()), (",o=z", compressed(&data))] {
            let mut gallery = Gallery::new();
            let first = format!("a=T,i=7,m=1,{format}{compression}");
            assert_eq!(gallery.kitty(&first, &data[..9]), "");
            for chunk in data[9..].chunks(10) {
                assert_eq!(gallery.kitty("m=1", chunk), "");
            }
            assert_eq!(gallery.shown(), "");
            assert_eq!(gallery.print("\x1b[2H\x1b_Gm=0\x1b\\"), "i=7;OK");
            assert_eq!(gallery.shown(), "|rg");
        }
    }
}

#[test]
fn a_command_may_be_split_anywhere() {
    let mut gallery = Gallery::new();
    for ch in floating("", "rg").chars() {
        gallery.print(&ch.to_string());
    }
    assert_eq!(gallery.shown(), "rg");
}

#[test]
fn a_transfer_that_was_broken_off_does_not_spoil_the_next() {
    let mut gallery = Gallery::new();
    gallery.kitty("a=T,s=9,v=9,m=1", &[0; 12]);
    assert_eq!(gallery.print(&floating("i=2", "g")), "i=2;OK");
    gallery.kitty("i=3,s=1,v=1,m=1", &[0; 3]);
    gallery.kitty("a=d", b"");
    assert_eq!(gallery.kitty("i=3,s=1,v=1", &[0]), "i=3;ENODATA");
}

#[test]
fn failures_are_answered_with_their_kind() {
    for (keys, data, answer) in [
        ("a=q,s=1,v=1", &[0; 4][..], "OK"),
        ("s=1,v=2", &[0; 4], "ENODATA"),
        ("s=1,v=1", &[0; 40], "EFBIG"),
        ("s=0,v=1", &[], "EINVAL"),
        ("f=7,s=1,v=1", &[0; 4], "EINVAL"),
        ("s=1,v=1,o=z", &[0; 4], "EINVAL"),
        ("s=x", &[], "EINVAL"),
        ("a=Z", &[], "EINVAL"),
        ("f=100", b"GIF89a", "EBADPNG"),
        ("a=p", &[], "ENOENT"),
        ("a=f,s=1,v=1", &[0; 4], "ENOENT"),
    ] {
        let mut gallery = Gallery::new();
        assert_eq!(
            gallery.kitty(&format!("i=5,{keys}"), data),
            format!("i=5;{answer}"),
            "{keys}"
        );
        assert_eq!(gallery.used_memory(), 0);
    }
}

#[test]
fn answers_need_an_id_and_can_be_silenced() {
    let mut gallery = Gallery::new();
    let mut answers =
        |keys: &str| [&[0; 4][..], &[]].map(|data| gallery.kitty(&format!("s=1,v=1,{keys}"), data));
    assert_eq!(answers(""), ["", ""]);
    assert_eq!(answers("i=1,q=1"), ["", "i=1;ENODATA"]);
    assert_eq!(answers("i=1,q=2"), ["", ""]);
}

#[test]
fn a_number_gets_a_free_id_and_names_the_newest_picture() {
    let mut gallery = Gallery::new();
    gallery.kitty("f=100,i=2", &png("b"));
    assert_eq!(gallery.kitty("f=100,I=9", &png("r")), "i=1,I=9;OK");
    assert_eq!(gallery.kitty("f=100,I=9", &png("g")), "i=3,I=9;OK");
    assert_eq!(gallery.kitty("a=p,I=9,p=4", b""), "i=3,I=9,p=4;OK");
    gallery.kitty("a=p,I=9", b"");
    assert_eq!(gallery.shown(), "gg");
    gallery.kitty("a=d,d=N,I=9", b"");
    gallery.kitty("a=p,I=9", b"");
    assert_eq!(gallery.shown(), "..r");
    assert_eq!(gallery.kitty("a=p,i=1,I=9", b""), "i=1,I=9;EINVAL");
}

#[test]
fn a_part_of_a_file_is_read_through_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let data = compressed(&png("rg"));
    std::fs::write(
        folder.path().join("file"),
        [b"abc", &*data, b"xyz"].concat(),
    )
    .unwrap();
    std::os::unix::fs::symlink("file", folder.path().join("link")).unwrap();
    let mut gallery = Gallery::new();
    let keys = format!("t=f,o=z,O=3,S={}", data.len());
    assert_eq!(
        send_file(&mut gallery, &keys, &folder.path().join("link")),
        "i=1;OK"
    );
    assert_eq!(gallery.shown(), "rg");
}

#[test]
fn every_unreadable_file_gets_the_same_answer() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    nix::unistd::mkfifo(&path("pipe"), Mode::S_IRWXU).unwrap();
    std::fs::write(path("text"), "words").unwrap();
    std::os::unix::fs::symlink("loop", path("loop")).unwrap();
    for name in ["pipe", "text", "loop", "missing", "."] {
        for keys in ["t=f", "t=f,f=24,s=9,v=9", "t=f,o=z"] {
            assert_eq!(
                send_file(&mut Gallery::new(), keys, &path(name)),
                "i=1;EBADF",
                "{name}"
            );
        }
    }
}

#[test]
fn only_a_marked_file_in_a_temporary_folder_is_deleted() {
    // Beside the test's own program, which is not in a folder for temporary files.
    let program = std::env::current_exe().unwrap();
    let folder = tempfile::tempdir_in(program.parent().unwrap()).unwrap();
    let temporary = folder.path().join("temporary");
    std::fs::create_dir(&temporary).unwrap();
    let mut gallery = Gallery::new();
    gallery.env.set("TMPDIR", temporary.as_os_str().as_bytes());
    let mut survives = |keys, name| {
        let path = temporary.join(name);
        std::fs::write(&path, png("r")).unwrap();
        assert_eq!(send_file(&mut gallery, keys, &path), "i=1;OK");
        path.exists()
    };
    assert!(!survives("t=t", "tty-graphics-protocol-1"));
    assert!(survives("t=f", "tty-graphics-protocol-2"));
    assert!(survives("t=t", "unmarked"));
    let is_built_in_tmp = program.starts_with("/tmp") || program.starts_with("/dev/shm");
    assert!(survives("t=t", "../tty-graphics-protocol-3") || is_built_in_tmp);
}

#[test]
fn shared_memory_is_read_and_unlinked() {
    use nix::fcntl::OFlag;
    let name = format!("/urxvt-test-{}", std::process::id());
    let flags = OFlag::O_CREAT | OFlag::O_EXCL | OFlag::O_RDWR;
    let memory = nix::sys::mman::shm_open(&*name, flags, Mode::S_IRWXU).unwrap();
    std::fs::File::from(memory).write_all(&png("gb")).unwrap();
    let mut gallery = Gallery::new();
    assert_eq!(send_file(&mut gallery, "t=s,m=1", name.as_ref()), "i=1;OK");
    assert_eq!(gallery.shown(), "gb");
    assert_eq!(send_file(&mut gallery, "t=s", name.as_ref()), "i=1;EBADF");
}

#[test]
fn a_nul_after_the_data_is_padding() {
    let answer = Gallery::new().print("\x1b_Ga=T,i=1,f=24,s=1,v=1;AAAA\0\x1b\\");
    assert_eq!(answer, "i=1;OK");
}
