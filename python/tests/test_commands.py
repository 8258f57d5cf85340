"""Python gives what the command line gives."""

import json
import re
import shlex
import subprocess
import sysconfig
import warnings
from pathlib import Path

import pytest

import rotula
from support import EXITS, assert_typed, call, command

PROBLEMS = sorted(path.name for path in (Path(__file__).parents[2] / "problems").glob("*.toml"))
LINES = [f"collapse problems/{name}" for name in PROBLEMS] + [
    "collapse problems/gable.toml --solver interior",
    "collapse problems/haunched-portal.toml --combination wind",
    "collapse problems/portal.toml --combination none",
    "collapse problems/absent.toml",
    "design problems/gable-design.toml",
    "design problems/warehouse.toml --combination snow",
    "design problems/warehouse.toml --combination snow --elastic",
    "design problems/portal-design.toml --shakedown",
    "check problems/portal.toml --working",
    "check problems/haunched-portal.toml --combination snow",
    "reserve problems/portal.toml --case default --working",
    "mechanisms problems/symmetric-gable.toml",
    "mechanisms problems/propped-cantilever.toml --midspan",
    "mechanisms problems/portal-design.toml",
    "mechanisms problems/symbols.toml",
    "bounds problems/portal.toml --hinge B --hinge BD@4 --hinge D",
    "bounds problems/gable.toml --hinge A --hinge B --hinge 'D(DE)' --hinge E",
    "bounds problems/portal.toml --moment A=0 --moment E=20",
    "bounds problems/portal.toml --hinge B",
    "elastic problems/haunched-portal.toml --stations 3",
    "elastic problems/portal.toml --second-order --refine 2",
    "elastic problems/crane-runway.toml",
    "elastic problems/grillage.toml --stations 2",
    "check problems/grillage.toml",
    "history problems/portal.toml",
    "history problems/portal.toml --second-order --until 1.7",
    "history problems/repeated-loads.toml --cycles 3 --factor 1.1",
    "shakedown problems/repeated-loads.toml",
    "thrust problems/arch.toml",
    "thrust problems/portal.toml",
    "report problems/arch.toml",
    "section problems/haunched-portal.toml --n '-200 kN' --v 60",
    "section 'IPE 300' --steel S275 --m '165 kNm'",
    "section 'IPE 300' --steel S275 --m 90 --m-minor 1e6 --t 1e5",
    "section 'IPE 301'",
    "report problems/gable-design.toml",
    "report problems/portal.toml",
]


@pytest.mark.parametrize("line", LINES)
def test_the_same_numbers_warnings_and_refusals(line, tmp_path):
    page = ["-o", tmp_path / "report.html"] if line.startswith("report") else []
    printed = command(*shlex.split(line), "--json", *page)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call(line)
        except rotula.Error as refusal:
            assert EXITS[type(refusal)] == printed.returncode
            assert str(refusal) in re.sub("(?m)^error: ", "", printed.stderr)
            return
    assert result.to_dict() == json.loads(printed.stdout) == json.loads(result.to_json())
    assert sorted(str(own.message) for own in caught) == sorted(result.warnings)
    assert_typed(result)
    if page:
        assert result.html() == page[1].read_text("utf-8")


def test_every_command_is_a_function():
    listed = command("--help").stdout.split("Commands:")[1].split("\n\n")[0]
    names = set(re.findall(r"(?m)^  (\w+)", listed)) - {"help", "completions", "open"}
    assert len(PROBLEMS) >= 20 and len(names) >= 13 and names <= set(rotula.__all__)
    assert names - {"new", "schema"} == {line.split()[0] for line in LINES}


def test_the_same_report_picture_and_tables(tmp_path):
    picture, folder = tmp_path / "a.svg", tmp_path / "tables"
    problem = "problems/two-bay.toml"
    printed = command("mechanisms", problem, "--svg", picture, "--csv", folder)
    result = rotula.mechanisms(rotula.load(problem))
    assert str(result) == printed.stdout
    assert result.text(top=1) == command("mechanisms", problem, "--top", "1").stdout
    assert result.svg() == picture.read_text("utf-8")
    assert result.csv() == {path.name: path.read_bytes().decode() for path in folder.iterdir()}


def test_the_same_templates_and_schema():
    listed = command("new", "-h").stdout.split("possible values:")[1].split("]")[0]
    names = re.findall(r"\w+", listed)
    assert len(names) >= 8
    for name in names:
        assert rotula.new(name).to_dict() == rotula.loads(command("new", name).stdout).to_dict()
    written = command("new", "tower", "--storeys", "2", "--span", "7", "--unsized").stdout
    tower = rotula.new("tower", storeys=2, span=7, unsized=True)
    assert tower.to_dict() == rotula.loads(written).to_dict()
    assert rotula.schema() == json.loads(command("schema").stdout)


def test_the_package_installs_the_command():
    script = Path(sysconfig.get_path("scripts")) / "rotula"
    version = subprocess.run([script, "--version"], capture_output=True, text=True, check=True)
    assert version.stdout.split() == ["rotula", rotula.__version__]
    refused = subprocess.run([script, "collapse", "absent.toml"], capture_output=True, check=False)
    assert refused.returncode == 2
