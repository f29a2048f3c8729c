//! The Python package's checks, in a virtual environment of their own.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

const PACKAGE: &str = "crates/touton-py";
const IS_RECENT: &str = "import sys, ensurepip, venv; sys.exit(sys.version_info < (3, 10))";

/// A virtual environment.
pub struct Environment {
    folder: PathBuf,
}

/// An interpreter that can make an environment for the package, if there is one.
fn interpreter(sh: &Shell) -> Option<&'static str> {
    let works = |python: &&str| cmd!(sh, "{python} -c {IS_RECENT}").ignore_stderr().read().is_ok();
    ["python3", "python"].into_iter().find(works)
}

/// The environment that has the tools, or `None`, with a word, where there is no Python. CI must have
/// one.
pub fn tools(sh: &Shell) -> Result<Option<Environment>> {
    let Some(python) = interpreter(sh) else {
        let lack = "there is no Python 3.10 or later with `venv`";
        ensure!(sh.var_os("CI").is_none(), "{lack}, and CI skips nothing");
        println!("skipped the Python package: {lack}");
        return Ok(None);
    };
    let tools = Environment { folder: crate::target_folder(sh).join("python") };
    // Two tasks that made the environment at once would spoil it.
    sh.create_dir(crate::target_folder(sh))?;
    let lock = File::create(tools.folder.with_extension("lock"))?;
    lock.lock()?;
    // Its copy of the list is written last, so an environment that was cut short is made again.
    let (list, copy) = (format!("{PACKAGE}/requirements-dev.txt"), tools.folder.join("installed"));
    if sh.read_file(&copy).ok() != Some(sh.read_file(&list)?) {
        tools.create(sh, python)?;
        tools.module(sh, "pip install --quiet --no-compile --requirement").arg(&list).run()?;
        sh.copy_file(list, copy)?;
    }
    Ok(Some(tools))
}

impl Environment {
    fn create(&self, sh: &Shell, python: &str) -> Result<()> {
        Ok(cmd!(sh, "{python} -m venv --clear").arg(&self.folder).run()?)
    }

    fn python(&self) -> PathBuf {
        self.folder.join(if cfg!(windows) { "Scripts" } else { "bin" }).join("python")
    }

    /// `python -m` with these words.
    fn module<'a>(&self, sh: &'a Shell, words: &str) -> Cmd<'a> {
        let python = self.python();
        cmd!(sh, "{python} -m").args(words.split(' ')).env("VIRTUAL_ENV", &self.folder)
    }

    /// Builds the package with this cargo profile, and installs it in place.
    fn develop(&self, sh: &Shell, profile: &str) -> Result<()> {
        let _inside = sh.push_dir(PACKAGE);
        let maturin = self.module(sh, "maturin develop --quiet --profile").arg(profile);
        Ok(maturin.env_remove("CONDA_PREFIX").run()?)
    }

    pub fn test(&self, sh: &Shell) -> Result<()> {
        self.develop(sh, "dev")?;
        let _inside = sh.push_dir(PACKAGE);
        self.module(sh, "mypy.stubtest touton").run()?;
        Ok(self.module(sh, "pytest --quiet").run()?)
    }

    pub fn lint(&self, sh: &Shell) -> Result<()> {
        cmd!(sh, "cargo clippy --package touton-py -- -D warnings")
            .env("PYO3_PYTHON", self.python())
            .run()?;
        let (config, files) = (format!("{PACKAGE}/pyproject.toml"), [PACKAGE, "benches"]);
        for check in ["ruff check", "ruff format --check"] {
            self.module(sh, check).args(["--config", &config]).args(files).run()?;
        }
        let _inside = sh.push_dir(PACKAGE);
        Ok(self.module(sh, "mypy").run()?)
    }

    pub fn bench(&self, sh: &Shell) -> Result<()> {
        self.develop(sh, "release")?;
        let python = self.python();
        for script in ["python", "classes", "searches", "stats"] {
            cmd!(sh, "{python} benches/{script}.py").quiet().run()?;
        }
        Ok(())
    }

    /// Installs the package as its users would, from outside the checkout: from a wheel, from the
    /// sdist, and from a git URL of this repository.
    pub fn install_each_way(&self, sh: &Shell, repository: &Path) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        // Each way builds from a folder of its own. They share their dependencies with each other and
        // with the caller, whose target folder and `dev` profile they use.
        let _profile = sh.push_env("MATURIN_PEP517_ARGS", "--profile dev");
        let manifest = repository.join(PACKAGE).join("Cargo.toml");
        let _inside = sh.push_dir(scratch.path());
        let build = |words: &str, out: &str| {
            self.module(sh, words).args(["--out", out, "--manifest-path"]).arg(&manifest).run()?;
            let made = sh.read_dir(out)?.pop().context("maturin made nothing")?;
            anyhow::Ok(made.display().to_string())
        };
        let sources = [
            ("a wheel", build("maturin build --quiet", "wheel")?),
            ("the sdist", build("maturin sdist", "sdist")?),
            ("git", format!("git+file://{}#subdirectory={PACKAGE}", repository.display())),
        ];
        let user = Self { folder: scratch.path().join("user") };
        user.create(sh, interpreter(sh).context("Python has gone")?)?;
        for (name, source) in sources {
            user.module(sh, "pip install --quiet --no-compile").arg(source).run()?;
            let program = "import touton; print(touton.listing('min-flip', n=3, k=3)[137])";
            let python = user.python();
            let row = cmd!(sh, "{python} -c {program}").read()?;
            ensure!(row == "(0, 5, 7)", "the package installed from {name} prints {row:?}");
            user.module(sh, "pip uninstall --quiet --yes touton").run()?;
            println!("ok      installed the Python package from {name}");
        }
        Ok(())
    }
}
