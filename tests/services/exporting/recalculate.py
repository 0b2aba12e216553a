"""Prints a Project XML file's dates as MPXJ reads them, then as its scheduler works them out."""

import json
import sys

import jpype
import mpxj  # noqa: F401  (puts its libraries on the class path)


def dates(project):
    tasks = [task for task in project.getTasks() if task.getID()]
    return {task.getText(1): [str(task.getStart()), str(task.getFinish())] for task in tasks}


if __name__ == "__main__":
    jpype.startJVM("-XX:TieredStopAtLevel=1", convertStrings=True)
    for path in sys.argv[1:]:
        project = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(path)
        read = dates(project)
        scheduler = jpype.JClass("org.mpxj.cpm.MicrosoftScheduler")()
        scheduler.schedule(project, project.getProjectProperties().getStartDate())
        print(json.dumps([read, dates(project)]))
