# Says what is wrong with ./.venv, whatever tool made it. The Makefile asks.
#   moved     It was made in another folder or on another machine, and holds their paths.
#   foreign   It is sound, but has another checkout's slotlib installed.

answer() { echo "$1"; exit; }

# A script names its Python on line 1, or on line 2 if that path is long or has a space in it.
for script in .venv/bin/pip .venv/bin/slotlib; do
    made_in=$(LC_ALL=C sed -n '1,2s|^[^/]*\(/.*\)/bin/python.*|\1|p' "$script" 2>/dev/null)
    if [ -n "$made_in" ] && ! [ "$made_in" -ef .venv ]; then answer moved; fi
done

# On another machine, the Python that it was made from may be missing.
if [ -L .venv/bin/python ] && ! [ -e .venv/bin/python ]; then answer moved; fi

# An editable install names its checkout. Links such as conda's lib/python3.1 repeat the file.
for packages in .venv/lib/*/site-packages; do
    for file in "$packages/_slotlib.pth" "$packages/_editable_impl_slotlib.pth"; do
        checkout=$(LC_ALL=C sed -n '1{/^\//p;}' "$file" 2>/dev/null)
        if [ -n "$checkout" ] && ! [ "$checkout" -ef . ]; then
            # Installing through a link would take the environment from that checkout.
            if [ -L .venv ]; then answer moved; else answer foreign; fi
        fi
    done
done
