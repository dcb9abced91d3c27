# shellcheck shell=bash
# Bash completion for shoptwin. Where it offers nothing, bash offers file names.

_shoptwin() {
  local typed=${COMP_WORDS[COMP_CWORD]} words=""
  local changes="--with --set --seed --jobs" stored="--db --json"
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --algorithm) words="iwd iwd-paper ga exact" ;;
    --objective) [ "${COMP_WORDS[1]}" = remedy ] && words="late tardiness" || words="makespan tardiness late flow cost" ;;
    --period) words="day week month" ;;
    --shard) words="auto" ;;
  esac
  if [ "$COMP_CWORD" -eq 1 ]; then
    words="init serve inspect features part plan program run optimize promise remedy validate calibrate backtest report runs compare rerun merge --help --version"
  elif [[ $typed == -* ]]; then
    case ${COMP_WORDS[1]} in
      init) words="--from" ;;
      serve) words="--port --listen --host --key-file --with --jobs --db" ;;
      inspect) words="$changes --json" ;;
      features) words="--solid --output --json" ;;
      part) words="--part --output $changes --json" ;;
      plan) words="--part --algorithm --time-limit --replan --output $changes --json" ;;
      program) words="--rapid --acceleration --tool-change-time --allow-unknown --json" ;;
      run) words="--replications --report --period --log --shard $changes $stored" ;;
      optimize) words="--objective --time-limit --evaluations --allow-late --start-from --no-feedback --no-replanning --output --replications $changes $stored" ;;
      promise) words="--part --quantity --release --due --name --output --replications $changes $stored" ;;
      remedy) words="--budget --objective --output --replications $changes $stored" ;;
      validate) words="--output --days --machine --replications $changes $stored" ;;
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
