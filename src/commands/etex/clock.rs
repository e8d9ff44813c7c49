//! The date that a job is told, and the dates of its files.

use std::time::SystemTime;

use chrono::{DateTime, Datelike, FixedOffset, Local, Timelike, Utc};
use webware_etex::Moment;

/// The time of a job, which `SOURCE_DATE_EPOCH` and `FORCE_SOURCE_DATE` can fix.
#[derive(Clone, Copy)]
pub struct Clock {
    start: SystemTime,
    source_date: Option<DateTime<Utc>>,
    forced: bool,
}

impl Clock {
    pub fn from_environment() -> Result<Self, String> {
        let epoch = std::env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty());
        let source_date = epoch.map(|text| {
            let seconds =
                text.to_str().and_then(|text| text.parse().ok()).filter(|&seconds| seconds >= 0);
            seconds.and_then(|seconds| DateTime::from_timestamp(seconds, 0)).ok_or_else(|| {
                format!(
                    "SOURCE_DATE_EPOCH is `{}`, which is not a number of seconds since 1970",
                    text.display()
                )
            })
        });
        Ok(Self {
            start: SystemTime::now(),
            source_date: source_date.transpose()?,
            forced: std::env::var_os("FORCE_SOURCE_DATE").is_some_and(|value| value == "1"),
        })
    }

    /// The time for `\year` and its kin.
    pub fn now(self) -> Moment {
        self.creation().filter(|_| self.forced).unwrap_or_else(|| self.moment(self.start))
    }

    pub fn creation(self) -> Option<Moment> {
        self.source_date.map(|date| moment(date.fixed_offset()))
    }

    /// A time in the local zone, or at Greenwich when the date is forced.
    pub fn moment(self, time: SystemTime) -> Moment {
        let since = time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let seconds = since.as_secs().try_into().unwrap_or(0);
        let time = DateTime::from_timestamp(seconds, 0).unwrap_or_default();
        moment(if self.forced {
            time.fixed_offset()
        } else {
            time.with_timezone(&Local).fixed_offset()
        })
    }

    pub fn random_seed(self) -> i32 {
        let since = self.start.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        (u64::from(since.subsec_micros()) * 1000 + since.as_secs() % 1_000_000) as i32
    }
}

fn moment(time: DateTime<FixedOffset>) -> Moment {
    Moment {
        year: time.year(),
        month: time.month() as i32,
        day: time.day() as i32,
        seconds: time.num_seconds_from_midnight() as i32,
        zone: time.offset().local_minus_utc() / 60,
    }
}
