import os

# As the program does. With a pool of threads, the receivers' small matrices cost five times more.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
