//! Closed pipes, full disks and `-o`.

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;

use crate::{run, text, touton};

#[test]
fn a_closed_pipe_is_quiet() {
    let endless = [
        "list lex -n 30",
        "list lex -n 300 --format jsonl",
        "ucycle -n 30",
        "list lex -n 30 --format bytes",
    ];
    for arguments in endless {
        let mut child =
            touton(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()), "{arguments}");
    }
}

#[test]
fn a_full_disk_is_an_error() {
    for arguments in
        ["list lex -n 30", "count lex -n 3", "draw lex -n 3", "completions bash", "--help"]
    {
        let ended = touton(arguments).stdout(File::create("/dev/full").unwrap()).output().unwrap();
        assert_eq!(ended.status.code(), Some(2), "{arguments}");
        assert!(String::from_utf8(ended.stderr).unwrap().contains("No space left"));
    }
    assert_eq!(run("list lex -n 3 -o /dev/full", "").code, 2);
}

#[test]
fn a_file_changes_only_when_the_run_is_over() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("rows"), folder.path().join("link"));
    fs::write(&file, "precious").unwrap();
    fs::set_permissions(&file, Permissions::from_mode(0o640)).unwrap();
    symlink("rows", &link).unwrap();

    assert_eq!(run(&format!("rank lex -o {link:?}"), "1 2\n1 1\n").code, 2);
    assert_eq!(run(&format!("next lex 2 1 -o {link:?}"), "").code, 1);
    let mut killed =
        touton(&format!("rank lex -o {link:?}")).stdin(Stdio::piped()).spawn().unwrap();
    // It has read, and answered, all but what the pipe holds.
    killed.stdin.as_mut().unwrap().write_all("2 1\n".repeat(100_000).as_bytes()).unwrap();
    killed.kill().and_then(|()| killed.wait()).unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "precious");

    assert_eq!(text(&format!("list lex -n 2 -o {link:?}")), "");
    assert_eq!(fs::read_to_string(&file).unwrap(), "1 2\n2 1\n");
    assert!(link.is_symlink());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
