//! What a user should be told about a task that went on.

use std::fmt;

use formats::write_advised;

use crate::advice::Advice;

/// Something that was done, but perhaps not as its user expects. It prints as its message, and then
/// any advice on a second line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    message: String,
    advice: Option<Advice>,
}

impl Notice {
    /// What happened, in one line and without the advice.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do if that was not meant.
    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_ref()
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            advice: None,
        }
    }

    pub(crate) fn with_advice(mut self, advice: Advice) -> Self {
        self.advice = Some(advice);
        self
    }
}

impl From<formats::Notice> for Notice {
    fn from(notice: formats::Notice) -> Self {
        Self {
            message: notice.message().to_owned(),
            advice: notice.advice().cloned().map(Advice::Reading),
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_advised(f, &self.message, self.advice())
    }
}
