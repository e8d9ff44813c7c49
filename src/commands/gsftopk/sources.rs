//! Finding and reading the configuration, the maps, the metrics and the font files.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::time::Duration;

use webware_texware::gsftopk::{Config, MapLine};
use webware_texware::kpathsea::{Environment, Kind, Search, os_string};
use webware_texware::tfm::Metrics;

use super::Outcome;
use crate::{files, terminal};

pub struct Sources {
    search: Search,
    maps: Vec<OsString>,
}

impl Sources {
    /// Reads the three configuration files, as `dvips -Pgsftopk` would.
    pub fn new(debug: u32) -> Outcome<Self> {
        let mut search = Search::new("gsftopk", Environment::current());
        search.on_message(|line| terminal::say(line));
        search.set_debug(debug);
        search.set_prefix("GSFTOPK");
        let personal = search.variable("DVIPSRC");
        let personal = personal.unwrap_or_else(|| search.expand("~/.dvipsrc"));
        let found = [
            search.find_listed("config.ps", Kind::DvipsConfig),
            itself(&personal).or_else(|| search.find_listed(&personal, Kind::DvipsConfig)),
            search.find_listed("config.gsftopk", Kind::DvipsConfig),
        ];
        let mut config = Config::default();
        for file in found.iter().flatten().filter(|file| file.is_file()) {
            config.read(&text_of(file)?);
        }
        if let Some(path) = &config.header_path {
            search.set_configured_path(Kind::PsHeader, os_string(path));
        }
        let maps = config.maps.iter().map(|name| os_string(name)).collect();
        Ok(Self { search, maps })
    }

    /// The font's line in `chosen`, or else in the first configured map that has one.
    pub fn map_line(&mut self, font: &OsStr, chosen: Option<&OsStr>) -> Outcome<Option<MapLine>> {
        let line_in = |map: &Path| Ok(MapLine::find(&text_of(map)?, font.as_encoded_bytes()));
        if let Some(name) = chosen {
            let map = itself(name).or_else(|| self.map(name));
            return line_in(&map.unwrap_or_else(|| name.into()));
        }
        for name in self.maps.clone() {
            if let Some(map) = self.map(&name)
                && let Some(line) = line_in(&map)?
            {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// Maps have a path of their own today, but the manual page promises `TEXCONFIG`.
    fn map(&mut self, name: &OsStr) -> Option<PathBuf> {
        let found = self.search.find(name, Kind::Map);
        found.or_else(|| self.search.find(name, Kind::DvipsConfig))
    }

    pub fn files_of(&mut self, line: &MapLine) -> Outcome<Vec<Vec<u8>>> {
        let read = |name| {
            let name = os_string(name);
            let file = self.search.find(&name, Kind::PsHeader).filter(|file| file.is_file());
            let file = file.ok_or_else(|| format!("Cannot find font file {}", name.display()))?;
            Ok(files::read(&file)?)
        };
        line.files().map(read).collect()
    }

    pub fn metrics(&mut self, font: &OsStr) -> Outcome<Metrics> {
        let file = self.search.find(font, Kind::Tfm);
        let file = file.ok_or_else(|| format!("Cannot find tfm file for {}.", font.display()))?;
        let metrics = Metrics::read(&files::read(&file)?);
        Ok(metrics.map_err(|fault| format!("{}: {fault}", file.display()))?)
    }

    /// How long Ghostscript may stay silent.
    pub fn patience(&self) -> Duration {
        let seconds = self.search.variable("GSFTOPK_TIMEOUT");
        let seconds = seconds.and_then(|text| text.to_str()?.parse().ok());
        Duration::from_secs(seconds.unwrap_or(20))
    }
}

/// A file that is named outright, with no search.
fn itself(name: &OsStr) -> Option<PathBuf> {
    Some(PathBuf::from(name)).filter(|file| file.exists())
}

/// A file in UTF-16 would seem to say nothing at all, so it is refused.
fn text_of(file: &Path) -> Outcome<Vec<u8>> {
    match files::read(file)? {
        text if matches!(text[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) => {
            Err(format!("{} is in UTF-16: save it as UTF-8", file.display()).into())
        }
        text => Ok(text),
    }
}
