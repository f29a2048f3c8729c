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

#[test]
fn a_closed_pipe_does_not_hide_a_negative_answer() {
    let cases = [
        ("check", "1 2\n"),
        ("next lex", "2 1\n1 2\n"),
        ("sort -k 2 --spin 0", "-1 2\n"),
        ("greedy -n 3 --try 'flip 2'", ""),
    ];
    for (arguments, input) in cases {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = touton(arguments);
        let mut child =
            command.stdin(Stdio::piped()).stdout(writer).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1), "{arguments}");
    }
}

#[test]
fn an_open_descriptor_is_appended_to() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    fs::write(&log, "earlier\n").unwrap();
    for name in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"] {
        let appending = File::options().append(true).open(&log).unwrap();
        assert!(
            touton(&format!("count lex -n 3 -o {name}"))
                .stdout(appending)
                .status()
                .unwrap()
                .success()
        );
    }
    assert_eq!(fs::read_to_string(&log).unwrap(), "earlier\n6\n6\n6\n");
}

#[test]
fn any_legal_name_is_written_and_a_folder_s_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(&format!("count lex -n 3 -o {:?}", folder.path().join("new/")), "").code, 2);
    for len in [247, 248, 255] {
        let file = folder.path().join("x".repeat(len));
        assert_eq!(text(&format!("count lex -n 2 -o {file:?}")), "");
        fs::set_permissions(&file, Permissions::from_mode(0o600)).unwrap();
        assert_eq!(text(&format!("count lex -n 3 -o {file:?}")), "");
        assert_eq!(fs::read_to_string(&file).unwrap(), "6\n");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let warning =
        |arguments, name| run(&format!("{arguments} -o {:?}", folder.path().join(name)), "").err;
    assert!(warning("list lex -n 2", "a.csv").contains("--format csv"));
    assert!(warning("draw lex -n 2", "a.png").contains(".svg"));
    assert!(warning("network -n 2", "a.dot").contains("--format"));
    assert_eq!(warning("list lex -n 2 --format csv", "a.CSV"), "");
    assert_eq!(warning("draw lex -n 2", "a.svg"), "");
}
