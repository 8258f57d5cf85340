//! Where the factor of a sparse symmetric matrix has its entries.

use std::ops::Range;

/// A wider panel gains little more, and its own columns are eliminated slowly.
pub(super) const WIDEST: usize = 12;
/// A column joins a panel if at most one in this many of the panel's rows is new for it.
const PADDING: usize = 6;

/// Neighbouring columns of the factor that have the same rows: a supernode. Its values are stored
/// row by row, with its own square first.
#[derive(Clone)]
pub(super) struct Panel {
    pub first: usize,
    pub width: usize,
    /// The rows below that square, in [`Pattern::rows`].
    pub below: Range<usize>,
    /// Where its values start.
    pub start: usize,
}

/// Rows and columns are numbered in the order of elimination.
#[derive(Clone)]
pub(super) struct Pattern {
    pub panels: Vec<Panel>,
    pub rows: Vec<u32>,
    /// By column.
    pub panel_of: Vec<u32>,
    /// The number of values.
    pub size: usize,
}

impl Pattern {
    /// `columns` lists the matrix's rows below the diagonal.
    pub fn new(columns: &[Vec<u32>]) -> Self {
        let mut pattern =
            Self { panels: Vec::new(), rows: Vec::new(), panel_of: Vec::new(), size: 0 };
        // A finished panel hands its rows to the first of them.
        let mut handed: Vec<Vec<Range<usize>>> = vec![Vec::new(); columns.len()];
        let (mut seen_by, mut fresh) = (vec![usize::MAX; columns.len()], Vec::new());
        let (mut open, mut first) = (Vec::<u32>::new(), 0);
        for (column, own) in columns.iter().enumerate() {
            let is_parent = open.last() == Some(&(column as u32));
            fresh.clear();
            let inherited = handed[column].iter().flat_map(|rows| &pattern.rows[rows.clone()]);
            for &row in own.iter().chain(inherited) {
                let seen = std::mem::replace(&mut seen_by[row as usize], column);
                let is_open = is_parent && seen != usize::MAX && seen >= first;
                fresh.extend((seen != column && !is_open).then_some(row));
            }
            let joins = is_parent && column - first < WIDEST && PADDING * fresh.len() <= open.len();
            if column > 0 && !joins {
                let rows = pattern.close(first..column, &open);
                if !is_parent {
                    open.last()
                        .inspect(|&&row| handed[row as usize].push(rows.start + 1..rows.end));
                    open.clear();
                }
                first = column;
                open.iter().for_each(|&row| seen_by[row as usize] = column);
            }
            open.pop();
            if !fresh.is_empty() {
                open.extend(&fresh);
                open.sort_unstable_by(|a, b| b.cmp(a));
            }
        }
        if !columns.is_empty() {
            pattern.close(first..columns.len(), &[]);
        }
        pattern
    }

    /// Adds a panel, whose rows are given last first.
    fn close(&mut self, columns: Range<usize>, rows: &[u32]) -> Range<usize> {
        let (below, width) = (self.rows.len()..self.rows.len() + rows.len(), columns.len());
        self.rows.extend(rows.iter().rev());
        self.panel_of.resize(columns.end, self.panels.len() as u32);
        self.panels.push(Panel {
            first: columns.start,
            width,
            below: below.clone(),
            start: self.size,
        });
        self.size += width * (width + rows.len());
        below
    }

    pub fn panel(&self, column: usize) -> &Panel {
        &self.panels[self.panel_of[column] as usize]
    }

    pub fn below(&self, panel: &Panel) -> &[u32] {
        &self.rows[panel.below.clone()]
    }

    /// Where an entry on or below the diagonal is among the values.
    pub fn place(&self, row: usize, column: usize) -> Option<usize> {
        let panel = self.panel(column);
        let line = match row - panel.first {
            line if line < panel.width => line,
            _ => panel.width + self.below(panel).binary_search(&(row as u32)).ok()?,
        };
        Some(panel.start + line * panel.width + column - panel.first)
    }

    /// For each panel, and each later one that its rows reach: where each of those rows, from the
    /// first that is a column of the later panel, starts among that panel's values.
    pub fn targets(&self) -> Vec<u32> {
        let mut targets = Vec::new();
        for panel in &self.panels {
            let mut rows = self.below(panel);
            while let Some(&first) = rows.first() {
                let later = self.panel(first as usize);
                let own = rows.partition_point(|&row| (row as usize) < later.first + later.width);
                let start = |line: usize| (later.start + line * later.width) as u32;
                targets.extend(rows[..own].iter().map(|&row| start(row as usize - later.first)));
                rows = &rows[own..];
                let (theirs, mut line) = (self.below(later), 0);
                for &row in rows {
                    while theirs[line] != row {
                        line += 1;
                    }
                    targets.push(start(later.width + line));
                }
            }
        }
        targets
    }
}
