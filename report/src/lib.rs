//! Shows a certificate to people, as a page or a picture, once the checker has verified it.
//!
//! `axis` chooses the view, `tiles` turns the steps into boxes to draw, `set` does so for patches and
//! gaps, and `formula` and `curves` trace the equations. `svg` and `html` write the result. Only the
//! verdict, the roots and the undecided regions are proved: all that is drawn is in floating point.

#![forbid(unsafe_code)]

mod axis;
mod curves;
mod formula;
mod html;
mod rectangle;
mod rules;
mod scene;
mod set;
mod svg;
mod text;
mod tiles;

use miranda_check::{
    Error as CheckError, ErrorKind as CheckErrorKind, Options as CheckOptions, Report,
};
use miranda_solver::{Error, ErrorKind};
use scene::Scene;
use std::io::{Read, Seek, SeekFrom};

/// How to show a certificate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PictureOptions {
    /// The unknowns on the horizontal and the vertical axis. By default, the first two; the picture
    /// of a set of solutions then shows each pair of the first three.
    pub axes: Option<[String; 2]>,
    /// What the page calls the certificate, such as the name of its file.
    pub title: Option<String>,
    pub check: CheckOptions,
}

/// A page, or the picture alone.
#[derive(Clone, Copy)]
pub enum Format {
    Html,
    Svg,
}

/// Verifies a certificate, and gives one self-contained page that shows what it proves and how.
///
/// A certificate that does not hold is an error of the kind [`ErrorKind::Rejected`].
///
/// ```
/// let problem = miranda::Problem::builder().constraint("cos(x) = x").variable("[0, 1]").build()?;
/// let mut certificate = Vec::new();
/// miranda::solve(&problem, &miranda::Options::default(), &mut certificate)?;
///
/// let options = miranda::PictureOptions::default();
/// let page = miranda::report_html(std::io::Cursor::new(&certificate), &options)?;
/// assert!(page.contains("VERIFIED") && page.contains("0.739085133215"));
///
/// certificate.pop();
/// let error = miranda::report_html(std::io::Cursor::new(&certificate), &options).unwrap_err();
/// assert_eq!(error.kind(), miranda::ErrorKind::Rejected);
/// # Ok::<(), miranda::Error>(())
/// ```
pub fn report_html(
    certificate: impl Read + Seek,
    options: &PictureOptions,
) -> Result<String, Error> {
    Ok(render(certificate, options, Format::Html, |_| {})?.0)
}

/// As [`report_html`], but gives the picture of the subdivision alone.
///
/// ```
/// let problem = miranda::Problem::builder()
///     .constraint("x^2 + y^2 = 2")
///     .constraint("y = x^2")
///     .variable("[-3, 3]")
///     .build()?;
/// let mut certificate = Vec::new();
/// miranda::solve(&problem, &miranda::Options::default(), &mut certificate)?;
///
/// let mut options = miranda::PictureOptions::default();
/// options.axes = Some(["y".into(), "x".into()]);
/// let picture = miranda::report_svg(std::io::Cursor::new(certificate), &options)?;
/// assert!(picture.starts_with("<svg"));
/// # Ok::<(), miranda::Error>(())
/// ```
pub fn report_svg(
    certificate: impl Read + Seek,
    options: &PictureOptions,
) -> Result<String, Error> {
    Ok(render(certificate, options, Format::Svg, |_| {})?.0)
}

/// Verifies a certificate, and gives its page or picture with its report.
/// `watch` is told the number of steps verified so far.
pub fn render(
    mut certificate: impl Read + Seek,
    options: &PictureOptions,
    format: Format,
    mut watch: impl FnMut(usize),
) -> Result<(String, Report), Error> {
    let start = certificate.stream_position().map_err(unreadable)?;
    let proceed = |steps| {
        watch(steps);
        true
    };
    let report = miranda_check::check_while(&mut certificate, &options.check, proceed);
    let report = report.map_err(no_verdict)?;
    if report.statement().is_claim() {
        let message =
            "the certificate is about a claim, which has no picture; `check` says what it proves";
        return Err(Error::new(ErrorKind::Input, message));
    }
    let scene = Scene::new(&report, options.axes.as_ref())?;
    let budget = match format {
        Format::Html => html::budget(&scene),
        Format::Svg => svg::budget(&scene),
    };
    let max_frame = options.check.max_memory / 32;
    let tiling = tiles::lay(&scene, &budget, |visit| {
        certificate
            .seek(SeekFrom::Start(start))
            .map_err(unreadable)?;
        miranda_check::internal::replay(&mut certificate, max_frame, visit)
            .map_err(|_| unreadable("it has changed since it was verified"))
    })?;
    let text = match format {
        Format::Html => html::page(&scene, &tiling, options.title.as_deref()),
        Format::Svg => svg::picture(&scene, &tiling),
    };
    Ok((text, report))
}

/// What stands in place of the report of a rejected certificate.
pub fn rejection(error: &Error, options: &PictureOptions, format: Format) -> String {
    match format {
        Format::Html => html::rejection(&error.to_string(), options.title.as_deref()),
        Format::Svg => svg::notice("REJECTED: the certificate proves nothing"),
    }
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    let message = format!("cannot read the certificate: {cause}");
    Error::new(ErrorKind::Io, message)
}

fn no_verdict(error: CheckError) -> Error {
    match error.kind() {
        CheckErrorKind::Rejected => Error::new(ErrorKind::Rejected, error.to_string()),
        CheckErrorKind::Io => unreadable(error),
        _ => Error::new(ErrorKind::Limit, format!("no verdict: {error}")),
    }
}
