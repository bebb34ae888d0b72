"""Everything beyond a plain solve that can be done to a workbook. Importing this is cheap."""

from ucp_xl.jobs.declared import desk, inputs, studies, weather

JOBS = {job.name: job for kind in (inputs, weather, desk, studies) for job in kind.JOBS}
