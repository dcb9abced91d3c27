shoptwin_folder(core)
shoptwin_folder(nc USES planner/core)
shoptwin_folder(model USES planner/core)
shoptwin_folder(search USES planner/model)
