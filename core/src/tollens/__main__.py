from tollens._cli.main import run

run()
