"""The words of task lists in the usual languages. All are compared after `folded`."""

import re
import unicodedata
from fractions import Fraction

from lagnet.model.project import LinkType


def folded(text: str) -> str:
    """Return lower-case words without accents or punctuation."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("#", " no ").replace("%", " percent ")
    letters = (x for x in unicodedata.normalize("NFKD", text) if not unicodedata.combining(x))
    return " ".join(re.findall(r"[^\W_]+", "".join(letters).casefold()))


def _words(text: str) -> list[str]:
    return [folded(each) for each in text.split(",")]


# Within a field, the better header comes first.
HEADERS = {
    field: _words(text)
    for field, text in {
        "id": "id, task id, activity id, task code, activity code, code, codes, no, nr, number, "
        "task no, activity no, task number, activity number, job, key, ref, uid, unique id, "
        "nummer, vorgangsnummer, kennung, código, número, nº, n°, identifiant, codice, номер, "
        "код, ид, 编号, 序号, 标识号, 任务编号, 番号",
        "wbs": "wbs, wbs id, wbs code, wbs no, outline number, edt, psp, psp code, eap, сдр, "
        "大纲编号",
        "name": "name, task name, activity name, title, description, descriptions, "
        "task description, activity description, vorgangsname, bezeichnung, beschreibung, "
        "nombre, nombre de tarea, nombre de la tarea, descripción, nom, nom de la tâche, "
        "libellé, nome, nome attività, nome da tarefa, descrizione, descrição, naam, taaknaam, "
        "omschrijving, nazwa, nazwa zadania, название, название задачи, наименование, 任务名称, "
        "名称, 工作名称, タスク名",
        "task": "task, tasks, activity, activities, vorgang, aufgabe, aktivität, tarea, tareas, "
        "actividad, actividades, tâche, tâches, activité, attività, tarefa, atividade, taak, "
        "activiteit, zadanie, задача, работа, 任务, 工作, 活动, タスク, 作業",
        "duration": "duration, durations, dur, original duration, planned duration, "
        "expected duration, estimated duration, task duration, activity duration, "
        "remaining duration, dauer, duración, duraciones, durée, durata, duração, duur, "
        "czas trwania, длительность, продолжительность, 工期, 持续时间, 期間, estimate, length, "
        "time, activity time, expected time, zeit, tiempo, temps, tempo",
        "predecessors": "predecessors, predecessor, immediate predecessor, "
        "immediate predecessors, predecessor code, predecessor id, predecessor ids, "
        "predecessor activity, preds, pred, depends on, dependencies, dependency, depends, "
        "preceded by, after, follows, prerequisites, vorgänger, folgt, folgt auf, predecesoras, "
        "predecesores, predecesora, predecesor, dependencias, precedentes, prédécesseurs, "
        "prédécesseur, antécédents, predecessori, predecessoras, dependências, "
        "voorafgaande taken, voorgangers, poprzedniki, предшественники, 前置任务, 紧前工作, "
        "先行タスク",
        "successors": "successors, successor, nachfolger, sucesoras, successeurs, successori, "
        "sucessoras, opvolgers, następniki, последователи, 后续任务, 紧后工作",
        "link_type": "rel type, link type, relationship, relationship type, relation type, "
        "dependency type, pred type, beziehung, anordnungsbeziehung",
        "lag": "lag, lags, abstand, zeitabstand, desfase, posposición, décalage, ritardo",
        "resources": "resources, resource names, resource, resource name, ressourcen, "
        "ressourcennamen, recursos, nombres de los recursos, ressources, noms ressources, "
        "risorse, nomi risorse, nomes dos recursos, resourcenamen, zasoby, nazwy zasobów, "
        "ресурсы, названия ресурсов, 资源名称, 资源, リソース名",
        "optimistic": "optimistic, optimistic dur, optimistic duration, optimistic time, "
        "best case, min duration, minimum, min, optimistisch, optimista, optimiste, ottimistica, "
        "otimista",
        "likely": "most likely, most likely dur, most likely duration, most likely time, likely, "
        "most probable, realistic, wahrscheinlich, más probable, probable, probabile, "
        "mais provável",
        "pessimistic": "pessimistic, pessimistic dur, pessimistic duration, pessimistic time, "
        "worst case, max duration, maximum, max, pessimistisch, pesimista, pessimiste, "
        "pessimistica, pessimista",
        "level": "outline level, level, gliederungsebene, nivel de esquema, niveau hiérarchique, "
        "livello struttura, уровень структуры, 大纲级别",
        "constraint_type": "constraint type, constraint, primary constraint, einschränkungsart",
        "constraint_date": "constraint date, primary constraint date, einschränkungstermin",
        "release": "release, release date, not before, start no earlier than",
        "due": "deadline, due, due date, stichtag, fecha límite, échéance, scadenza, крайний срок",
        "progress": "percent complete, complete percent, progress, actual start, actual finish, "
        "percent abgeschlossen, percent completado, percent achevé",
        "calendar": "calendar, task calendar, kalender, calendario, calendrier",
        "capacity": "max units, capacity, units available, kapazität, max einheiten, capacidad, "
        "capacidad máxima, capacité, capacité max",
    }.items()
}

# Each in working hours.
UNITS = {
    word: hours
    for hours, text in {
        Fraction(
            1, 60
        ): "m, min, mins, minute, minutes, minuten, minuto, minutos, minuti, мин, 分钟",
        Fraction(1): "h, hr, hrs, hour, hours, std, stunde, stunden, hora, horas, heure, heures, "
        "ora, ore, u, uur, godz, ч, час, часа, часов, 小时, 工时, 時間",
        Fraction(8): "d, dy, dys, day, days, wd, workday, workdays, working days, t, tag, tage, "
        "día, días, j, jr, jour, jours, g, giorno, giorni, dag, dagen, dzień, dni, д, дн, день, "
        "дня, дней, 天, 日, 个工作日, 工作日",
        Fraction(40): "w, wk, wks, week, weeks, woche, wochen, sem, semana, semanas, semaine, "
        "semaines, settimana, settimane, weken, tydz, нед, 周, 週間",
        Fraction(160): "mo, mon, mons, month, months, monat, monate, mes, meses, mois, mese, mesi, "
        "maand, maanden, мес, 月, 个月",
    }.items()
    for word in _words(text)
}

_LINK_CODES: dict[LinkType, str] = {
    "FS": "FS, EA, FC, FD, FI, TI, EB, ZR, ОН, PR_FS, finish to start",  # noqa: RUF001
    "SS": "SS, AA, CC, DD, II, BB, RR, НН, PR_SS, start to start",  # noqa: RUF001
    "FF": "FF, EE, TT, ZZ, ОО, PR_FF, finish to finish",  # noqa: RUF001
    "SF": "SF, AE, CF, DF, IF, IT, BE, RZ, НО, PR_SF, start to finish",  # noqa: RUF001
}
LINK_TYPES = {word: kind for kind, text in _LINK_CODES.items() for word in _words(text)}

NOTHING = {"", *_words("none, n/a, na, null, nan, nil, keine, ninguna, ninguno, aucun, нет, 无")}
TOTALS = _words("total, totals, sum, grand total, summe, gesamt, totale, итого, 合计")
CONSTRAINTS = dict(
    zip(
        _words(
            "as late as possible, must start on, must finish on, start no earlier than, "
            "start no later than, finish no earlier than, finish no later than, "
            "alap, mso, mfo, snet, snlt, fnet, fnlt"
        ),
        [*range(1, 8)] * 2,
        strict=True,
    )
)
"""MS Project's, with its numbers."""
