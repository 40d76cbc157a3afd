//! Finding columns by name, or by what they are usually called.

use super::{Table, is_number};
use crate::error::{Error, Result};
use crate::text::{listing, suggestion};

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Id,
    Label,
    X,
    Y,
    Longitude,
    Latitude,
    /// Shapes as well-known text.
    Geometry,
}

/// The columns that hold coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axes {
    pub x: usize,
    pub y: usize,
    /// They are named as longitude and latitude, and nothing more.
    pub degrees: bool,
}

impl Role {
    /// Folded names, the likeliest first.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Id => &["id"],
            Self::Label => &["label", "name", "title"],
            Self::X => &["x", "easting", "eastings", "east", "xcoord", "xcoordinate", "coordx", "pointx", "xm"],
            Self::Y => &["y", "northing", "northings", "north", "ycoord", "ycoordinate", "coordy", "pointy", "ym"],
            Self::Longitude => &["lon", "long", "longitude", "lng", "longitud", "decimallongitude"],
            Self::Latitude => &["lat", "latitude", "latitud", "decimallatitude"],
            Self::Geometry => &["wkt", "geometry", "geom", "thegeom", "wktgeom"],
        }
    }

    /// Whether `name` is a usual one for this role.
    pub fn fits(self, name: &str) -> bool {
        self.names().iter().any(|usual| alike(name, usual))
    }

    /// Whether any word of `name` is a usual one, as in `centroid_lon`.
    pub fn is_in(self, name: &str) -> bool {
        words(name).iter().any(|word| self.fits(word))
    }
}

/// A column's name as lower-case words: `SiteID` and `site_id` are both `site`, `id`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (c, before) in name.chars().zip([' '].into_iter().chain(name.chars())) {
        spaced.extend((c.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

impl Table {
    /// The column called `name`, forgiving case, spaces and underscores.
    pub fn column(&self, name: &str) -> Result<usize> {
        let error = match self.called(name)[..] {
            [column] => return Ok(column),
            [] => self.no_column(name),
            _ => Error::input(format!("several columns are called \"{name}\"")).fix("rename all but one"),
        };
        Err(error.in_file(&self.file))
    }

    pub fn has_column(&self, name: &str) -> bool {
        !self.called(name).is_empty()
    }

    /// The first column with a usual name for `role`.
    pub fn usual(&self, role: Role) -> Option<usize> {
        role.names().iter().find_map(|name| self.called(name).first().copied())
    }

    /// The usual coordinate columns. Longitude and latitude win over x and y, as they need no `crs`.
    pub fn axes(&self) -> Option<Axes> {
        let pair = |x, y, degrees| Some(Axes { x: self.usual(x)?, y: self.usual(y)?, degrees });
        pair(Role::Longitude, Role::Latitude, true)
            .or_else(|| pair(Role::X, Role::Y, false))
            .or_else(|| self.twin_axes())
    }

    /// The only pair of columns that are named alike but for longitude and latitude, as `centroid_lon` and `centroid_lat`.
    fn twin_axes(&self) -> Option<Axes> {
        let only = |role: Role| {
            let mut columns = (0..self.names.len()).filter(|&column| role.is_in(&self.names[column]));
            let column = columns.next().filter(|_| columns.next().is_none())?;
            Some((column, Vec::from_iter(words(&self.names[column]).into_iter().filter(|word| !role.fits(word)))))
        };
        let ((x, across), (y, up)) = (only(Role::Longitude)?, only(Role::Latitude)?);
        (across == up).then_some(Axes { x, y, degrees: false })
    }

    /// Exact matches, or failing those the forgiving ones.
    fn called(&self, name: &str) -> Vec<usize> {
        let those = |fits: &dyn Fn(&str) -> bool| (0..self.names.len()).filter(|&at| fits(&self.names[at])).collect();
        let exact: Vec<usize> = those(&|other| other == name);
        if exact.is_empty() { those(&|other| alike(other, name)) } else { exact }
    }

    fn no_column(&self, name: &str) -> Error {
        let error = Error::input(format!("there is no column \"{name}\""));
        let named = self.names.iter().map(String::as_str).filter(|name| !name.is_empty());
        if named.clone().next().is_none() {
            error.note("the file has no named columns")
        } else if named.clone().filter(|name| is_number(name)).count() * 2 > self.names.len() {
            error
                .note(format!("the first row holds {}", listing(named, 6)))
                .fix("add a first row that names the columns")
        } else {
            error.fix(suggestion(name, named))
        }
    }
}

fn alike(a: &str, b: &str) -> bool {
    fn folded(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !c.is_whitespace() && !"_-()[]".contains(*c)).flat_map(char::to_lowercase)
    }
    folded(a).eq(folded(b))
}
