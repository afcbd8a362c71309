// This is no Go module. The file keeps ./... out of node_modules.
module vscode

go 1.26.0
