/* Defines urxvt::_run_hooks. */
void define_hook_runner(pTHX);
