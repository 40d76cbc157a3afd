//! `[layers.NAME]`: features to be near to or far from, masks, and what is only drawn.

use geo::{BoundingRect, Geometry};

use super::data::{Data, Frame, LeftOut, Placed, Places};
use super::document::{Setting, Span};
use super::{Layer, LayerRole};
use crate::error::{Error, Result};
use crate::parallel;
use crate::space::{Point, Raster, Shapes, Transform};
use crate::text::{listing, suggestion};

#[derive(Default)]
pub struct Layers(Vec<Loaded>);

struct Loaded {
    layer: Layer,
    buffer: f64,
    index: Index,
}

enum Index {
    /// Nothing asks where it is.
    Unused,
    Shapes(Shapes),
    /// With the conversion from the study's system to its own.
    Raster(Raster, Option<Transform>),
}

/// The `within` and `exclude` of a table.
pub struct Mask<'a> {
    within: Vec<&'a Loaded>,
    exclude: Vec<&'a Loaded>,
}

/// Every key that names layers, with what it uses them for.
pub fn uses<'a>(root: &Setting<'a>) -> Vec<(Setting<'a>, LayerRole)> {
    let objectives = root.at("objective").items().into_iter().map(|objective| {
        let is_far = objective.at("kind").choice(&[("far", ())]).is_ok();
        (objective.at("layer"), if is_far { LayerRole::Far } else { LayerRole::Near })
    });
    let masks = ["demand", "sites"].into_iter().flat_map(|table| {
        [("within", LayerRole::Within), ("exclude", LayerRole::Exclude)]
            .map(|(key, role)| (root.at(table).at(key), role))
    });
    objectives.chain(masks).filter(|(setting, _)| setting.is_set()).collect()
}

impl Layers {
    /// Brings the layers that were read into the study's system.
    pub fn new(root: &Setting, read: Vec<(&str, Data)>, frame: &Frame) -> Result<Self> {
        let mut named = Vec::new();
        for (setting, role) in uses(root) {
            named.extend(setting.texts()?.into_iter().map(|(name, _)| (name, role)));
        }
        let load = |(name, data): (&str, Data)| {
            let role = named.iter().filter(|(used, _)| *used == name).map(|(_, role)| *role).min();
            Loaded::new(name, role.unwrap_or(LayerRole::Context), data, frame)
        };
        read.into_iter().map(load).collect::<Result<_>>().map(Self)
    }

    pub fn mask(&self, table: &Setting) -> Result<Mask<'_>> {
        let areas = |key: &str| {
            let layers = self.named(&table.at(key))?;
            let is_thin = |it: &&&Loaded| it.buffer == 0.0 && matches!(&it.index, Index::Shapes(s) if !s.has_area());
            match layers.iter().find(is_thin).map(|thin| &thin.layer.name) {
                None => Ok(layers),
                Some(name) => Err(table
                    .at(key)
                    .error(format!("the layer \"{name}\" has no polygons, so nothing is inside it"))
                    .fix(format!("give it a width in [layers.{name}], as in buffer = 100"))),
            }
        };
        Ok(Mask { within: areas("within")?, exclude: areas("exclude")? })
    }

    /// The layers that `setting` names, in words, and each point's distance to the nearest of them.
    pub fn distances(&self, setting: &Setting, points: &[Point]) -> Result<(String, Vec<f64>)> {
        let layers = self.named(setting)?;
        if layers.is_empty() {
            return Err(setting.error("the list of layers is empty").fix("name at least one"));
        }
        let mut least = vec![f64::INFINITY; points.len()];
        for Loaded { layer, buffer, index } in layers.iter().copied() {
            let Index::Shapes(shapes) = index else {
                return Err(setting
                    .error(format!("the layer \"{}\" is a raster, which can only be a mask", layer.name))
                    .fix("use a layer of points, lines or polygons"));
            };
            for (least, distance) in least.iter_mut().zip(parallel::map(points, |&at| shapes.distance(at))) {
                *least = least.min((distance.map_err(|error| setting.locate(error))? - buffer).max(0.0));
            }
        }
        Ok((listing(layers.iter().map(|it| it.layer.name.replace('_', " ")), 3), least))
    }

    pub fn into_drawn(self) -> Vec<Layer> {
        self.0.into_iter().map(|loaded| loaded.layer).collect()
    }

    fn named(&self, setting: &Setting) -> Result<Vec<&Loaded>> {
        let find = |(name, item): (&str, Setting)| {
            self.0.iter().find(|it| it.layer.name == name).ok_or_else(|| {
                let fix = match self.0.is_empty() {
                    true => format!("add the table [layers.{name}], with its `file`"),
                    false => suggestion(name, self.0.iter().map(|it| it.layer.name.as_str())),
                };
                item.error(format!("there is no layer \"{name}\"")).fix(fix)
            })
        };
        setting.texts()?.into_iter().map(find).collect()
    }
}

impl Loaded {
    fn new(name: &str, role: LayerRole, data: Data, frame: &Frame) -> Result<Self> {
        let (setting, file, is_used) = (data.setting.clone(), data.file, role != LayerRole::Context);
        let buffer = setting.at("buffer").number(Span::FromZero)?;
        if buffer.is_some() && !is_used {
            setting.at("buffer").warn("`buffer` has no effect: no objective, `within` or `exclude` uses this layer");
        }
        let table = data.table.clone();
        let loaded = |shapes, index| Self {
            layer: Layer::new(name, role, shapes, table.as_deref()),
            buffer: buffer.unwrap_or(0.0),
            index,
        };
        if data.table.as_ref().is_some_and(|table| table.is_empty()) && !is_used {
            return Ok(loaded(Vec::new(), Index::Unused));
        }
        let transform = match frame.admit(&data) {
            Err(error) if !is_used => {
                setting.at("file").warn(format!("the layer is not drawn: {}", error.message()));
                return Ok(loaded(Vec::new(), Index::Unused));
            }
            transform => transform?,
        };
        if let Ok(Placed { places: Places::Raster(raster), .. }) = data.placed {
            setting.refuse(&["buffer"], "cannot widen a raster", "remove it, or use a layer of polygons")?;
            return Ok(loaded(Vec::new(), Index::Raster(raster, transform.as_ref().map(Transform::reversed))));
        }
        let rows = Frame::shapes(data, transform.as_ref()).into_iter().enumerate();
        let unindexed = loaded(rows.filter_map(|(row, shape)| Some((row, shape?))).collect(), Index::Unused);
        let shapes = &unindexed.layer.shapes;
        let index = match is_used {
            false => Ok(Index::Unused),
            true if shapes.is_empty() => Err(Error::input("the layer has no features").fix("check the file")),
            true => Shapes::new(&frame.ground, shapes).map(Index::Shapes),
        };
        Ok(Self { index: index.map_err(|error| setting.at("file").locate(error.in_file(file)))?, ..unindexed })
    }

    fn contains(&self, at: Point) -> bool {
        match &self.index {
            Index::Unused => false,
            Index::Shapes(shapes) => shapes.contains(at, self.buffer),
            Index::Raster(raster, transform) => {
                let at = transform.as_ref().map_or(Some(at), |transform| transform.point(at).ok());
                at.and_then(|at| raster.value_at(at)).is_some_and(|value| value != 0.0)
            }
        }
    }
}

impl Mask<'_> {
    pub fn keeps(&self, at: Point) -> bool {
        self.reason_to_drop(at).is_none()
    }

    /// 0 for being outside `within`; or else the number, from 1, of the layer that excludes it.
    fn reason_to_drop(&self, at: Point) -> Option<usize> {
        if !self.within.is_empty() && !self.within.iter().any(|layer| layer.contains(at)) {
            return Some(0);
        }
        self.exclude.iter().position(|layer| layer.contains(at)).map(|layer| layer + 1)
    }

    /// The `items` whose position is kept, and an account of the others.
    pub fn sift<T: Send + Sync>(
        &self,
        items: Vec<T>,
        at: impl Fn(&T) -> Point + Sync,
        weight: impl Fn(&T) -> Option<f64>,
    ) -> (Vec<T>, Vec<LeftOut>) {
        if self.within.is_empty() && self.exclude.is_empty() {
            return (items, Vec::new());
        }
        let outside = format!("by `within`, as outside {}", listing(self.within.iter().map(|it| &it.layer.name), 3));
        let inside = self.exclude.iter().map(|it| format!("by `exclude`, as inside {}", it.layer.name));
        let mut left_out: Vec<LeftOut> =
            [outside].into_iter().chain(inside).map(|why| LeftOut { why, rows: 0, weight: None }).collect();
        let reasons = parallel::map(&items, |item| self.reason_to_drop(at(item)));
        let mut kept = Vec::new();
        for (item, reason) in items.into_iter().zip(reasons) {
            match reason.map(|reason| &mut left_out[reason]) {
                Some(it) => {
                    (it.rows, it.weight) = (it.rows + 1, weight(&item).map(|weight| weight + it.weight.unwrap_or(0.0)))
                }
                None => kept.push(item),
            }
        }
        left_out.retain(|it| it.rows > 0);
        (kept, left_out)
    }

    /// The `items` whose position is kept.
    pub fn filter<T: Send + Sync>(&self, items: Vec<T>, at: impl Fn(&T) -> Point + Sync) -> Vec<T> {
        self.sift(items, at, |_| None).0
    }

    /// The corners of the `within` layers' features, and the widest buffer; `None` unless all have features.
    pub fn corners(&self) -> Option<(Vec<Point>, f64)> {
        let buffer = self.within.iter().map(|it| it.buffer).reduce(f64::max)?;
        let shapes = self.within.iter().flat_map(|it| &it.layer.shapes);
        self.within.iter().all(|it| !it.layer.shapes.is_empty()).then(|| (shapes.flat_map(corners).collect(), buffer))
    }
}

/// The corners of the box round a shape.
pub fn corners(shape: &Geometry) -> impl Iterator<Item = Point> + use<> {
    shape.bounding_rect().into_iter().flat_map(|rect| {
        let (low, high) = (rect.min(), rect.max());
        [[low.x, low.y], [low.x, high.y], [high.x, low.y], [high.x, high.y]].map(Point::from)
    })
}

/// The error for a table that has nothing left.
pub fn nothing_left(table: &Setting, what: &str) -> Error {
    match ["within", "exclude"].map(|key| table.at(key)).into_iter().find(Setting::is_set) {
        Some(mask) => {
            mask.error(format!("`within` and `exclude` leave no {what}")).fix("check the layers, or loosen them")
        }
        None => table.at("file").error(format!("the file holds no {what}")).fix("check that it is the right file"),
    }
}
