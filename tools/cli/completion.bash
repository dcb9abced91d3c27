# shellcheck shell=bash
# Bash completion for shoptwin. Where it offers nothing, bash offers file names.

_shoptwin() {
  local typed=${COMP_WORDS[COMP_CWORD]} words=""
  local changes="--with --set --seed --jobs" stored="--db --json"
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --algorithm) words="iwd iwd-paper ga exact" ;;
    --objective) [ "${COMP_WORDS[1]}" = remedy ] && words="late tardiness total-cost" || words="makespan tardiness late flow cost" ;;
    --period) words="day week month" ;;
    --shard) words="auto" ;;
  esac
  if [ "$COMP_CWORD" -eq 1 ]; then
    words="init serve inspect features part plan program run optimize quote promise remedy validate calibrate backtest report runs compare rerun merge --help --version"
  elif [[ $typed == -* ]]; then
    case ${COMP_WORDS[1]} in
      init) words="--from" ;;
      serve) words="--port --listen --host --key-file --with --jobs --db" ;;
      inspect) words="$changes --json" ;;
      features) words="--solid --output --json" ;;
      part) words="--part --output $changes --json" ;;
      plan) words="--part --order --only --without --algorithm --time-limit --replan --output $changes --json" ;;
      program) words="--rapid --acceleration --tool-change-time --allow-unknown --json" ;;
      run) words="--replications --report --period --log --shard $changes $stored" ;;
      optimize) words="--objective --time-limit --evaluations --allow-late --start-from --no-feedback --no-replanning --with-demand --output --replications $changes $stored" ;;
      quote) words="--part --material --quantity --lot-size --only --without --no-date --release --with-demand --book --name --output --replications $changes --json" ;;
      promise) words="--part --quantity --lot-size --with-demand --release --due --name --output --replications $changes $stored" ;;
      remedy) words="--budget --objective --output --replications $changes $stored" ;;
      validate) words="--output --days --machine --note --with-demand --replications $changes $stored" ;;
      calibrate) words="--until --no-progress --output --report $changes --json" ;;
      backtest) words="--cut --days --report --replications $changes --json" ;;
      report) words="--run --variant --order --period --output $stored" ;;
      rerun) words="--replications $changes $stored" ;;
      runs | compare | merge) words=$stored ;;
    esac
    words+=" --help"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}

complete -o default -F _shoptwin shoptwin
